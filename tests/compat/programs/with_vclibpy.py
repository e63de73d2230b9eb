"""vclibpy's standard heat pump: propane, from air to water."""

from vclibpy import Inputs
from vclibpy.components.compressors import RotaryCompressor
from vclibpy.components.expansion_valves import Bernoulli
from vclibpy.components.heat_exchangers import moving_boundary_ntu
from vclibpy.components.heat_exchangers.heat_transfer.constant import ConstantTwoPhaseHeatTransfer
from vclibpy.components.heat_exchangers.heat_transfer.pipe_to_wall import TurbulentFluidInPipeToWallTransfer
from vclibpy.components.heat_exchangers.heat_transfer.wall import WallTransfer
from vclibpy.flowsheets import StandardCycle


def in_pipe(diameter):
    """A coefficient that takes the viscosity and the conductivity."""
    return TurbulentFluidInPipeToWallTransfer("Domanski1989_sp_smooth", diameter)


def exchanger(kind, area, medium, diameter):
    return kind(
        A=area,
        secondary_medium=medium,
        flow_type="counter",
        ratio_outer_to_inner_area=1 if medium == "water" else 10,
        two_phase_heat_transfer=ConstantTwoPhaseHeatTransfer(3000),
        gas_heat_transfer=in_pipe(0.01),
        liquid_heat_transfer=in_pipe(0.01),
        wall_heat_transfer=WallTransfer(lambda_=236, thickness=2e-3),
        secondary_heat_transfer=in_pipe(diameter),
    )


pump = StandardCycle(
    fluid="Propane",
    evaporator=exchanger(moving_boundary_ntu.MovingBoundaryNTUEvaporator, 15, "air", 0.3),
    condenser=exchanger(moving_boundary_ntu.MovingBoundaryNTUCondenser, 5, "water", 0.01),
    compressor=RotaryCompressor(N_max=125, V_h=19e-6),
    expansion_valve=Bernoulli(A=0.1),
)
conditions = Inputs(
    n=0.7, T_eva_in=275.15, T_con_in=308.15, m_flow_eva=0.9, m_flow_con=0.2, dT_eva_superheating=5, dT_con_subcooling=0
)
solved = pump.calc_steady_state(inputs=conditions)
results = {name: solved.get(name).value for name in ("COP", "Q_con", "P_el", "p_con", "p_eva", "m_flow_ref", "T_2")}
