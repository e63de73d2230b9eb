"""A named cubic, as a choice of shape and alpha function."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from typing import Any, ClassVar

from frigeos.base.errors import FrigeosError
from frigeos.models.cubic.acentric import alpha_at_acentric_point
from frigeos.models.cubic.assembly import Part, assemble_parts, make_part
from frigeos.models.cubic.shape import Shape
from frigeos.models.interface import Model, Routines
from frigeos.models.polynomial_gas import gas_row
from frigeos.models.recipes import Alpha, Constants, EquationOfState, Member, Pure, Row


@dataclass(frozen=True)
class Cubic(EquationOfState):
    """Among its `constants`, one called "correction" switches the correction term on."""

    shape: Callable[[Pure, Constants], Shape]
    alpha: Callable[[Pure, Constants], Row]
    _: KW_ONLY
    estimate: Callable[[Pure], Constants] = field(default=lambda pure: {})
    """Its constants for a fluid that has none."""
    fixed_alpha: str = ""
    takes_mixing: ClassVar[bool] = True

    def complete_constants(self, alpha: Alpha | None, pure: Pure, known: Constants) -> Constants:
        if any(name not in known for name in self.constant_names(alpha)):
            if alpha is None:
                known = {**self.estimate(pure), **known}
            else:
                known = {alpha.constant: alpha.estimate(alpha_at_acentric_point(self.shape(pure, {}), pure.omega))}
        return super().complete_constants(alpha, pure, known)

    def alpha_row(self, alpha: Alpha | None, pure: Pure, constants: Constants) -> Row:
        """The coefficients of its own alpha function, or of the one that replaces it."""
        return self.alpha(pure, constants) if alpha is None else alpha.row(constants[alpha.constant])

    def assemble(self, members: Sequence[Member], alpha: Alpha | None, mixing: Any) -> tuple[Model, Routines]:
        return assemble_parts([part_of(self, alpha, member) for member in members], mixing)


@lru_cache(maxsize=1024)
def part_of(cubic: Cubic, alpha: Alpha | None, member: Member) -> Part:
    pure, constants = member.pure, dict(member.constants)
    try:
        shape, row = cubic.shape(pure, constants), cubic.alpha_row(alpha, pure, constants)
        return make_part(cubic.name, pure, shape, row, tuple(constants.get("correction", ())), gas_row(*member.cp0))
    except FrigeosError as error:
        raise FrigeosError(f"{member.name}: {error}") from None
    except ArithmeticError:
        raise FrigeosError(f"{member.name}: {cubic.name} has no valid covolume for these constants") from None
