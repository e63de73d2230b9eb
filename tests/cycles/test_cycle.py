import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frigeos as fg

AIR_CONDITIONING = {"T_evap": 273.15, "T_cond": 318.15}
FLUIDS = {name: fg.Fluid(name) for name in ("R134a", "R290", "R407C", "R410A", "R455A", "R744")}


def test_a_cycle_agrees_with_states_solved_one_by_one():
    fluid = FLUIDS["R407C"]
    p_low, p_high = fluid.state(T=[273.15, 318.15], q=1).p
    suction = fluid.state(T=278.15, p=p_low)
    liquid = fluid.state(T=fluid.state(p=p_high, q=0).T - 3, p=p_high)
    work = (fluid.state(p=p_high, s=suction.s).h - suction.h) / 0.7
    result = fg.cycle("R407C", **AIR_CONDITIONING, subcooling=3)
    assert result.cop == pytest.approx((suction.h - liquid.h) / work, rel=1e-8)
    assert result.capacity == pytest.approx((suction.h - liquid.h) * suction.rho, rel=1e-8)
    assert result.T_discharge == pytest.approx(fluid.state(p=p_high, h=suction.h + work).T, rel=1e-8)
    assert result.pressure_ratio == pytest.approx(p_high / p_low)
    assert result.glide == pytest.approx(fluid.saturation(p=p_low).glide)
    assert (type(result.cop), result.wet, result.ok) == (float, False, True)


def test_an_ideal_cycle_over_a_small_lift_approaches_carnot():
    result = fg.cycle("R717", 280.0, 280.01, superheat=0, efficiency=1)
    # By Clapeyron's equation, all that remains is the liquid's flow work, which the valve wastes.
    wasted = result.states.valve_inlet.v / result.states.suction.v
    assert result.cop == pytest.approx(280.0 / 0.01 * (1 - wasted), rel=2e-4)
    assert result.glide == 0


@given(
    name=st.sampled_from(["R134a", "R290", "R407C", "R410A", "R455A"]),
    T_evap=st.floats(235, 280),
    T_cond=st.floats(305, 335),
    superheat=st.floats(0, 8),
    subcooling=st.floats(0, 4),
    efficiency=st.floats(0.4, 1),
    ihx=st.floats(0, 1),
    convention=st.sampled_from(["dew", "mean"]),
)
@pytest.mark.filterwarnings("ignore:.*wet compression")
def test_both_laws_hold(name, **conditions):
    result = fg.cycle(FLUIDS[name], **conditions)
    suction, discharge, cooled, valve, inlet, outlet = result.states
    assert discharge.h - cooled.h == pytest.approx(result.cooling + result.work, rel=1e-7)
    assert result.cop_heating == pytest.approx(result.cop + 1)
    assert discharge.s >= suction.s - 1e-4
    assert inlet.s > valve.s
    assert (suction.s - outlet.s) + (valve.s - cooled.s) >= -1e-4
    assert suction.T <= cooled.T + 1e-5
    assert valve.T >= outlet.T - 1e-5
    T_cold, T_hot = result.cooling / (outlet.s - inlet.s), (discharge.h - cooled.h) / (discharge.s - cooled.s)
    assert 0 < result.cop < T_cold / (T_hot - T_cold)


@pytest.mark.parametrize("name, ihx", [("R455A", None), ("R455A", 0.6), ("R134a", None)])
def test_mean_temperatures_lie_halfway_along_the_glide(name, ihx):
    fluid = FLUIDS[name]
    result = fg.cycle(fluid, **AIR_CONDITIONING, convention="mean", subcooling=4, ihx=ihx)
    condenser, dew = fluid.saturation(p=result.p_high), fluid.state(p=result.p_low, q=1)
    assert pytest.approx(318.15, abs=1e-6) == (condenser.liquid.T + condenser.vapor.T) / 2
    assert pytest.approx(273.15, abs=1e-6) == (result.states.evaporator_inlet.T + dew.T) / 2
    assert pytest.approx(5, abs=1e-6) == result.states.evaporator_outlet.T - dew.T


@pytest.mark.parametrize(("eos", "share"), [("GEOS+", 0.995), ("HEOS", 0.993)])
def test_a_mean_temperature_is_found_next_to_the_critical_point(eos, share):
    """A condenser is defined by its dew point, which under HEOS reaches the cricondentherm at 0.995 pc."""
    fluid = fg.Fluid("R455A", eos)
    saturation = fluid.saturation(p=share * fluid.critical.p)
    T_cond = (saturation.liquid.T + saturation.vapor.T) / 2
    result = fg.cycle(fluid, 280, T_cond, convention="mean", subcooling=20)
    assert result.p_high == pytest.approx(share * fluid.critical.p, rel=1e-6)


def test_the_heat_exchanger_passes_its_share_of_the_most_that_is_possible():
    states = fg.cycle("R290", **AIR_CONDITIONING, ihx=[0, 0.4, 1]).states
    gained = states.suction.h - states.evaporator_outlet.h
    assert gained == pytest.approx(gained[2] * np.array([0, 0.4, 1]))
    assert gained == pytest.approx(states.condenser_outlet.h - states.valve_inlet.h)
    assert states.suction.T[2] == pytest.approx(states.condenser_outlet.T[2])


@pytest.mark.parametrize("T_out, ihx", [(305.0, 0), (313.15, 0), (313.15, 0.7), (325.0, 0)])
def test_no_high_pressure_beats_the_one_found(T_out, ihx):
    best = fg.cycle(FLUIDS["R744"], 268.15, T_out=T_out, ihx=ihx)
    scan = fg.cycle(FLUIDS["R744"], 268.15, T_out=T_out, ihx=ihx, p_high=np.arange(7.4e6, 2e7, 1e4), errors="nan")
    assert best.cop >= np.nanmax(scan.cop) - 1e-9
    assert best.p_high == pytest.approx(scan.p_high[np.nanargmax(scan.cop)], abs=1e4)


def test_in_cool_weather_the_best_pressure_is_that_of_a_condenser():
    best, condensing = fg.cycle("R744", 263.15, T_out=288.15), fg.cycle("R744", 263.15, 288.15)
    assert (best.p_high, best.cop) == pytest.approx((condensing.p_high, condensing.cop), rel=1e-5)


def test_a_map_is_one_call_and_equals_its_points():
    T_evap, T_cond, superheat = np.array([[253.15], [273.15]]), [303.15, 318.15, 333.15], [0, 5, 10]
    result = fg.cycle("R410A", T_evap, T_cond, superheat=superheat, convention="mean")
    assert result.cop.shape == result.states.discharge.T.shape == result.wet.shape == (2, 3)
    for i, j in np.ndindex(2, 3):
        point = fg.cycle(FLUIDS["R410A"], T_evap[i, 0], T_cond[j], superheat=superheat[j], convention="mean")
        assert result.cop[i, j] == pytest.approx(point.cop, rel=1e-9)
    assert (len(result.to_frame()), len(result.states.to_frame())) == (6, 36)
    assert pickle.loads(pickle.dumps(result)).states.suction.h.tolist() == result.states.suction.h.tolist()
    assert fg.cycle("R32", [], 300).cop.shape == (0,)


def test_the_reference_state_changes_no_figure():
    first, second = (fg.cycle(fg.Fluid("R410A", reference=name), **AIR_CONDITIONING) for name in ("IIR", "ASHRAE"))
    assert first.cop == pytest.approx(second.cop, rel=1e-9)
    assert abs(first.states.suction.h - second.states.suction.h) > 1e5


def test_wet_compression_is_flagged():
    with pytest.warns(fg.FrigeosWarning, match="wet compression in 1 of 2"):
        result = fg.cycle("RC318", 273.15, 340, superheat=[0, 30])
    assert result.wet.tolist() == [True, False]
    assert result.states.discharge.phase.tolist() == ["two-phase", "vapor"]


def test_evaporating_below_the_triple_point_warns():
    with pytest.warns(fg.ExtrapolationWarning, match="leave the model's range"):
        fg.cycle("R744", 210, 260)


@pytest.mark.parametrize(
    "name, conditions, cause",
    [
        ("R744", {"T_cond": 318.15}, "critical temperature.*give T_out"),
        ("R410A", {"T_cond": 360, "convention": "mean"}, "critical temperature.*give T_out"),
        ("R134a", {"T_cond": 260}, "must lie above T_evap"),
        ("R134a", {"T_cond": 300, "subcooling": 40}, "colder than the evaporator"),
        ("R134a", {"T_cond": 300, "superheat": 40, "ihx": 0.5}, "no heat to pass"),
        ("R134a", {"T_cond": 300, "superheat": -1}, "superheat must be zero or"),
        ("R134a", {"T_cond": 300, "efficiency": 70}, "efficiency must be above 0"),
        ("R134a", {"T_cond": 300, "efficiency": 0}, "efficiency must be above 0"),
        ("R134a", {"T_cond": 300, "efficiency": 1e-3}, "the discharge"),
        ("R134a", {"T_cond": 300, "ihx": 1.5}, "ihx must be"),
        ("R134a", {"T_cond": np.nan}, "T_cond must be a positive"),
        ("R744", {"T_out": 320, "p_high": 7e6}, "no liquid reaches the evaporator"),
        ("R744", {"T_out": 320, "p_high": 7e6, "convention": "mean"}, "no liquid reaches the evaporator"),
        ("R744", {"T_out": 308, "p_high": 90}, "must exceed the evaporator's"),
        ("R744", {"T_out": 395}, "still rises"),
    ],
)
def test_an_impossible_cycle_names_its_cause(name, conditions, cause):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(fg.StateError, match=cause):
            fg.cycle(FLUIDS[name], 273.15, **conditions)
        failed = fg.cycle(FLUIDS[name], 273.15, **conditions, errors="nan")
    assert not failed.ok
    assert np.isnan([failed.cop, failed.p_high, failed.states.condenser_outlet.T]).all()


def test_a_failure_in_a_map_is_located_or_left_as_nan():
    with pytest.raises(fg.StateError, match="at index 1; 2 of 3"):
        fg.cycle("R32", 273.15, [310, 400, 200])
    assert fg.cycle("R32", 273.15, [310, 400, 200], errors="nan").ok.tolist() == [True, False, False]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"T_cond": None}, "give T_cond"),
        ({"T_cond": None, "p_high": 9e6}, "give T_cond"),
        ({"T_out": 300}, "one or the other"),
        ({"T_cond": None, "T_out": 310, "subcooling": 2}, "no subcooling"),
        ({"convention": "middle"}, "convention"),
        ({"T_evap": "0C"}, "T_evap must be a number"),
        ({"superheat": None}, "superheat must be a number"),
        ({"T_evap": [270, 275], "T_cond": [300, 310, 320]}, "do not broadcast"),
        ({"errors": "ignore"}, "errors must be"),
        ({"fluid": {"R32": 1}}, "a name, a Component or a Fluid"),
        ({"fluid": fg.Component("mine", Tc=380.0, pc=3.5e6, omega=0.3, M=0.1)}, "give cp0="),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(fg.FrigeosError, match=cause):
        fg.cycle(**{"fluid": "R32", **AIR_CONDITIONING, **arguments})
