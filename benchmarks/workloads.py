"""The inputs that every library gets, and the speed targets."""

import subprocess
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

COUNT = 2000
REPEATS = 100  # libraries that take arrays of pure states get the points this many times over

_rng = np.random.default_rng(0)
T, P = _rng.uniform(240, 420, COUNT), 10 ** _rng.uniform(5, 6.6, COUNT)  # R134a, in any one phase
T_SATURATION = _rng.uniform(230, 345, COUNT)
P_BLEND = _rng.uniform(2e5, 2.5e6, COUNT)
ACROSS_GLIDE = _rng.uniform(-0.2, 1.25, COUNT)  # 0 is a library's own bubble point, 1 its dew point
_x1 = _rng.uniform(0.05, 0.95, COUNT)
X_BINARY, T_BINARY = np.column_stack([_x1, 1 - _x1]), np.clip(T_SATURATION, 230, 295)

R407C = {"R32": 0.381109, "R125": 0.179559, "R134a": 0.439332}  # by moles
Z = list(R407C.values())
# Tc, pc and omega of R407C's components, and of the binary R744 + R152a.
TERNARY = [351.255, 339.173, 374.21], [5.782e6, 3.6177e6, 4.0593e6], [0.2769, 0.3052, 0.32684]
BINARY = [304.2, 386.35], [7.377e6, 4.499e6], [0.225, 0.226]
WS_K, WS_TAU = 0.25, (-2211.0, 3343.0)


class Case(NamedTuple):
    """`run` is timed. `answers` turns its result into the numbers that are compared, NaN where it failed."""

    run: Callable[[], Any]
    count: int
    answers: Callable[[Any], Any] = np.asarray


class Workload(NamedTuple):
    description: str
    compared: str
    targets: dict[str, tuple[str, float]]
    """For each of our models, a peer and how many times faster we mean to be."""


WORKLOADS = {
    "pure_tp": Workload(
        "ρ, h, s, cp and w of R134a at T and p", "ρ", {"PR": ("CoolProp tables", 2), "GEOS+": ("CoolProp tables", 1)}
    ),
    "pure_ph": Workload("T of R134a at p and h", "T", {"PR": ("CoolProp PR", 60), "GEOS+": ("CoolProp HEOS", 50)}),
    "pure_sat": Workload("Vapor pressure of R134a", "p", {"PR": ("teqp", 8), "GEOS+": ("teqp", 8)}),
    "bubble": Workload(
        "Bubble pressure, three components", "p", {"PR": ("vle-thermo", 12), "GEOS+": ("vle-thermo", 6)}
    ),
    "ws_bubble": Workload("Bubble pressure, Wong-Sandler binary", "p", {"PR": ("vle-thermo", 20)}),
    "blend_tp": Workload(
        "R407C at T and p, in and near the glide", "1 + q", {"PR": ("vle-thermo", 2), "GEOS+": ("vle-thermo", 1)}
    ),
    "blend_ph": Workload("The same at p and h", "T", {"PR": ("thermopack", 30), "GEOS+": ("thermopack", 20)}),
    "envelope": Workload("A new envelope of R407C", "highest T", {"PR": ("thermopack", 2), "GEOS+": ("thermopack", 1)}),
    "critical_line": Workload("A binary's critical line", "highest p", {"PR": ("teqp", 1.5)}),
    "scalar": Workload("`pure_tp`, one call a state", "ρ", {"PR": ("CoolProp HEOS", 1), "GEOS+": ("CoolProp HEOS", 1)}),
    "props_si": Workload("One `PropsSI` call", "ρ", {}),
    "start": Workload(
        "A new process, to its first result", "ρ", {"PR": ("CoolProp HEOS", 3), "GEOS+": ("CoolProp HEOS", 3)}
    ),
}

REFERENCE_TARGETS = {"pure_tp": 10, "pure_ph": 25, "blend_ph": 400, "props_si": 10} | dict.fromkeys(
    ("pure_sat", "bubble", "blend_tp", "envelope", "scalar", "start"), 0
)
"""How many times faster than CoolProp's HEOS ours means to be; zero where there is no target."""


def across_glide(bubble: np.ndarray, dew: np.ndarray) -> np.ndarray:
    return bubble + ACROSS_GLIDE[: len(bubble)] * (dew - bubble)


def one_by_one(call: Callable[..., float], *columns: np.ndarray, count: int = COUNT) -> Case:
    rows = list(zip(*(column[:count].tolist() for column in columns), strict=True))

    def run() -> list[float]:
        found = []
        for row in rows:
            try:
                found.append(call(*row))
            except Exception:
                found.append(np.nan)
        return found

    return Case(run, len(rows))


def new_process(program: str) -> Case:

    return Case(lambda: [float(subprocess.check_output([sys.executable, "-c", program]))], 1)
