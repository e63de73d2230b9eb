"""Each figure of a cycle, and its internal heat exchanger, from their definitions."""

import pytest
from pytest import approx

import frigeos as fg

SUBCRITICAL, TRANSCRITICAL = {"T_cond": 318.15, "subcooling": 3}, {"T_out": 308.15, "p_high": 9e6}


@pytest.mark.parametrize("ihx", [None, 0.5])
@pytest.mark.parametrize(("name", "high_side"), [("R407C", SUBCRITICAL), ("R744", TRANSCRITICAL)])
def test_every_figure_follows_from_the_flow_of_one_cubic_meter_of_suction_gas(name, high_side, ihx):
    fluid = fg.Fluid(name, "PR")
    result = fg.cycle(fluid, 273.15, **high_side, ihx=ihx)
    suction, discharge, cooled, _, inlet, outlet = result.states
    mass = fluid.state(T=suction.T, p=suction.p).rho
    taken, given = mass * (outlet.h - inlet.h), mass * (discharge.h - cooled.h)
    expected = {
        "cop": taken / (given - taken),
        "cop_heating": given / (given - taken),
        "capacity": taken,
        "capacity_heating": given,
        "cooling": taken / mass,
        "work": (given - taken) / mass,
        "p_low": inlet.p,
        "p_high": cooled.p,
        "pressure_ratio": cooled.p / inlet.p,
        "T_discharge": fluid.state(p=cooled.p, h=cooled.h + given / mass).T,
        "glide": fluid.saturation(p=inlet.p).glide,
    }
    assert result.to_frame().drop(columns=["wet", "ok"]).iloc[0].to_dict() == approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "conditions", "limited_by"),
    [
        ("R134a", {"T_evap": 273.15, **SUBCRITICAL}, "vapor"),
        ("R744", {"T_evap": 273.15, **TRANSCRITICAL}, "vapor"),
        # Near its critical point the vapor has the larger heat capacity.
        ("R744", {"T_evap": 298.15, "superheat": 1, "T_out": 308.15, "p_high": 1.4e7}, "liquid"),
    ],
)
def test_an_internal_heat_exchanger_is_limited_by_the_stream_that_can_pass_less_heat(name, conditions, limited_by):
    fluid = fg.Fluid(name, "PR")
    perfect, partial = (fg.cycle(fluid, **conditions, ihx=ihx).states for ihx in (1.0, 0.4))
    gaps = {
        "vapor": perfect.condenser_outlet.T - perfect.suction.T,
        "liquid": perfect.valve_inlet.T - perfect.evaporator_outlet.T,
    }
    assert gaps.pop(limited_by) == approx(0, abs=1e-5)
    assert min(gaps.values()) > 1
    heat = 0.4 * (perfect.suction.h - perfect.evaporator_outlet.h)
    assert partial.suction.h - partial.evaporator_outlet.h == approx(heat)
    assert partial.condenser_outlet.h - partial.valve_inlet.h == approx(heat)
