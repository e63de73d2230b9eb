"""What the transport kernel knows about a fluid's components, and about one point."""

from typing import Annotated

from frigeos.kernels import Matrix, Record, Vector

SCALING, WATER, CARBON_DIOXIDE, AIR = range(4)
TERMS = 5

# The places in a component's row. Its two residual functions each have `TERMS` constants and then the highest
# entropy that they were fitted to.
SIZE, WELL, INTERNAL, INTERNAL_SLOPE, INTERNAL_BEND = range(5)
VISCOSITY = 5
CONDUCTIVITY = VISCOSITY + TERMS + 1
ROW = CONDUCTIVITY + TERMS + 1

BOLTZMANN, AVOGADRO = 1.380649e-23, 6.02214076e23


class TransportModel(Record):
    """`correlation` applies to phases with the mole fractions `own`; any other phase takes entropy scaling."""

    constants: Matrix
    correlation: int
    own: Vector


class Conditions(Record):
    """One phase, in SI units and per mole. Heat capacities are over R."""

    T: float
    rho: float
    entropy: float  # minus the residual entropy over R, at the same T and density
    cp0: float
    cv: float
    cp: float
    softness: float  # (∂ρ/∂p) at constant T
    components: Annotated[Vector, ROW]  # the mole means of the components' rows
