"""The boundary of a fluid's two-phase region in the p-T plane."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frigeos.base.errors import ConvergenceError
from frigeos.base.numbers import Floats
from frigeos.solvers.equilibrium.system import LN_P, LN_T, LN_V
from frigeos.solvers.states.blend_envelope import prepare_envelope
from frigeos.substances.core.preparation import describe_fluid
from frigeos.substances.core.workspace import traced, workspace
from frigeos.substances.definition.resolved import Definition
from frigeos.substances.inputs import shaped


class EnvelopePoint(NamedTuple):
    T: float
    p: float


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """The bubble line from its cold end, through the critical point, and down the dew line.

    T is in K, p in Pa and rho, the density of the whole fluid, in kg/m3. A second liquid is ignored. An envelope that
    has no critical point is a dew line alone, and its `critical` is None.
    """

    T: Floats
    p: Floats
    rho: Floats
    is_bubble: NDArray[np.bool_]
    critical: EnvelopePoint | None

    @property
    def cricondentherm(self) -> EnvelopePoint:
        """The point of highest temperature."""
        return self._point(self.T.argmax())

    @property
    def cricondenbar(self) -> EnvelopePoint:
        """The point of highest pressure."""
        return self._point(self.p.argmax())

    def _point(self, k: np.intp) -> EnvelopePoint:
        return EnvelopePoint(float(self.T[k]), float(self.p[k]))

    def __repr__(self) -> str:
        return f"<Envelope of {self.T.size} points, critical={self.critical}>"


def make_envelope(T: Floats, p: Floats, rho: Floats, critical: int) -> Envelope:
    """`critical` is the index of the critical point, or negative."""
    point = EnvelopePoint(float(T[critical]), float(p[critical])) if critical >= 0 else None
    T, p, rho, is_bubble = (shaped(values, T.shape) for values in (T, p, rho, np.arange(T.size) <= critical))
    return Envelope(T, p, rho, is_bubble, point)


def trace_blend(definition: Definition, z: Floats, label: str) -> Envelope:
    """A blend's envelope, within its range."""
    data = describe_fluid(definition, z)
    data.T_floor = data.T_min
    with traced(workspace(), lambda: f"the envelope of {label}") as system:
        prepare_envelope(data, system)
    curve, M = data.envelope, z @ definition.column("M")
    if curve.count < 2:
        raise ConvergenceError(f"{label}: no dew point was found from which to trace the envelope")
    first, last = (data.first, data.last) if data.has_envelope else (0, curve.count - 1)
    nodes = np.exp(curve.X[first : last + 1, : LN_P + 1][::-1].T)
    return make_envelope(
        nodes[LN_T], nodes[LN_P], M / nodes[LN_V], last - curve.critical if curve.critical >= 0 else -1
    )
