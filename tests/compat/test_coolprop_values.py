"""The same calls to CoolProp and to frigeos give the same numbers, within the model's accuracy."""

import numpy as np
import pytest

import frigeos
from frigeos.compat.coolprop import PhaseSI, PropsSI
from frigeos.compat.coolprop.keys import find_key, is_key
from frigeos.database import all_blends, all_fluids

coolprop = pytest.importorskip("CoolProp.CoolProp")
pytestmark = pytest.mark.filterwarnings("ignore::frigeos.FrigeosWarning")

PURE = ["R134a", "HEOS::R32", "Propane", "R1234yf", "Ammonia"]
PSEUDO_PURE = ["R410A", "R404A", "R407C", "R507A"]
MIXTURES = ["R410A.mix", "R407C.MIX", "HEOS::R454B.mix", "R32[0.5]&R125[0.5]", "R32[0.3]&R1234yf[0.7]"]
# Output, inputs, and the tolerance as (relative, absolute).
STATES = [
    ("P", "T", 273.15, "Q", 0, (0.01, 0)),
    ("P", "Q", 1, "T", 310.0, (0.01, 0)),
    ("T", "P", 8e5, "Q", 1, (0, 0.3)),
    ("D", "T", 280.0, "Q", 0, (0.01, 0)),
    ("Dmolar", "T", 340.0, "P", 5e5, (0.005, 0)),
    ("H", "T", 273.15, "Q", 0, (0, 1500)),
    ("S", "T", 273.15, "Q", 0, (0, 6)),
    ("Hmass", "P", 5e5, "T", 340.0, (0.005, 0)),
    ("Smolar", "P", 5e5, "T", 340.0, (0.005, 0)),
    ("U", "T", 260.0, "P", 2e6, (0, 1500)),
    ("Cpmass", "T", 340.0, "P", 5e5, (0.02, 0)),
    ("A", "T", 340.0, "P", 5e5, (0.005, 0)),
]
TABLE = [(*state[:5], fluid, state[5]) for fluid in PURE + PSEUDO_PURE + MIXTURES for state in STATES] + [
    ("D", "T", 300, "P", 101325, "Water", (0.02, 0)),
    ("H", "T", 400, "P", 101325, "Water", (0.005, 0)),
    ("H", "T", 330, "P", 1e5, "Air", (0.001, 0)),
    ("S", "T", 330, "P", 5e5, "air", (0.001, 0)),
    ("Smolar", "T", 330, "P", 5e5, "Air.mix", (0.002, 0)),
    ("T", "P", 1e7, "H", 5e5, "CO2", (0, 2.5)),
    ("H", "P", 1e6, "Q", 0.5, "R407C.mix", (0, 800)),
    ("H", "P", 1e6, "Qmass", 0.5, "R407C.mix", (0, 800)),
    ("Qmass", "P", 1e6, "Q", 0.5, "R407C.mix", (0, 0.003)),
    ("Q", "P", 1e6, "Qmass", 0.5, "R407C.mix", (0, 0.003)),
    ("Q", "P", 1e6, "H", 3e5, "R134a", (0, 0.005)),
    ("Q", "P", 1e6, "H", 5e5, "R134a", (0, 0)),
    ("Cp0mass", "P", 1e6, "Q", 0.5, "R134a", (0.001, 0)),
    ("D", "T|liquid", 300, "P", 1e5, "R32", (0.003, 0)),
    ("H", "T", 280, "P|gas", 11e5, "R32", (0.005, 0)),
    ("D", "T|phase_gas", 290, "P", 1e6, "R407C.mix", (0.01, 0)),
    ("D", "T|liquid", 296, "P", 1e6, "R407C.mix", (0.01, 0)),
    ("D", "T|twophase", 280, "Q", 0.5, "R32", (0.005, 0)),
    ("D", "T|not_imposed", 280, "P", 1e5, "R32", (0.005, 0)),
    ("d(P)/d(T)|sigma", "T", 280, "Q", 0, "R134a", (0.005, 0)),
    ("d(Hmolar)/d(P)|sigma", "T", 280, "Q", 0, "R134a", (0.01, 0)),
    ("d(D)/d(T)|sigma", "T", 280, "Q", 1, "R134a", (0.01, 0)),
]


@pytest.mark.parametrize("row", TABLE, ids=lambda row: "-".join(map(str, row[:6])))
def test_a_table_of_calls(row):
    *call, (relative, absolute) = row
    value = PropsSI(*call)
    assert type(value) is float
    assert value == pytest.approx(coolprop.PropsSI(*call), rel=relative, abs=absolute)


ALL_KEYS = coolprop.get_global_param_string("parameter_list").split(",")
OUR_LIMITS = {"Tmax": 2 * 374.21, "pmax": 1e8, "rhomass_reducing": 508.0}  # CoolProp's PropsSI fails at the last


@pytest.mark.parametrize("key", ALL_KEYS)
def test_every_key_has_coolprops_meaning_or_is_left_to_coolprop(key):
    call = key, "T", 280.0, "Q", 0, "R134a"
    if is_key(key):
        assert coolprop.get_parameter_index(find_key(key)) == coolprop.get_parameter_index(key)
        assert PropsSI(*call) == pytest.approx(OUR_LIMITS.get(find_key(key)) or coolprop.PropsSI(*call), rel=0.02)
        return
    try:
        expected = coolprop.PropsSI(*call)
    except ValueError:
        with pytest.raises(ValueError, match="not available: frigeos has no"):
            PropsSI(*call)
    else:
        assert PropsSI(*call) == expected


PAIRS = ["P-H", "P-S", "P-U", "P-D", "T-D", "T-S", "H-S", "D-H", "D-S", "D-U", "P-Hmolar", "Smolar-Dmolar", "Umolar-P"]


@pytest.mark.parametrize("pair", PAIRS)
def test_every_input_pair_in_either_order(pair):
    inputs = [(key, coolprop.PropsSI(key, "T", 340, "P", 5e5, "R134a")) for key in pair.split("-")]
    for first, second in (inputs, inputs[::-1]):
        assert PropsSI(["T", "P"], *first, *second, "R134a") == pytest.approx([340, 5e5], rel=0.01)


VARIABLES = ["T", "P", "Dmolar", "Hmass", "Smolar", "U", "Gmass", "Helmholtzmolar"]


@pytest.mark.parametrize("of", VARIABLES)
def test_derivatives_agree_with_differences(of):
    for by, held, state in (("T", "P", (330.0, 1e6)), ("P", "S", (8e5, 1800.0)), ("Dmolar", "T", (12500.0, 280.0))):
        step = 1e-6 * state[0]
        low, high = PropsSI(of, by, [state[0] - step, state[0] + step], held, state[1], "R134a")
        slope = PropsSI(f"d({of})/d({by})|{held}", by, state[0], held, state[1], "R134a")
        assert slope == pytest.approx((high - low) / (2 * step), rel=1e-5, abs=1e-9 * (of[0] == held[0]))


@pytest.mark.parametrize("backend", ["PR", "SRK"])
@pytest.mark.parametrize("name", ["R32", "Propane", "CO2[0.3]&Propane[0.7]"])
def test_the_cubic_backends_are_coolprops(backend, name):
    fluid = f"{backend}::{name}"
    for call in (("P", "T", 270, "Q", 0), ("D", "T", 270, "Q", 0), ("D", "T", 350, "P", 1e6)):
        assert PropsSI(*call, fluid) == pytest.approx(coolprop.PropsSI(*call, fluid), rel=3e-4)
    for call in (("H", "T", 350, "P", 1e6), ("H", "T", 270, "Q", 0)):
        assert PropsSI(*call, fluid) == pytest.approx(coolprop.PropsSI(*call, fluid), abs=100)


def test_every_pure_fluid_has_coolprops_zero():
    for record in (record for record in all_fluids() if record.coolprop_name):
        name = record.coolprop_name
        T = record.coolprop_zero[0] + 0.01 * record.Tc
        for key, scale in (("Hmolar", 8.314 * T), ("Smolar", 8.314)):
            difference = PropsSI(key, "T", T, "Q", 0, name) - coolprop.PropsSI(key, "T", T, "Q", 0, name)
            assert abs(difference) < 0.02 * scale, name


def test_every_predefined_blend_has_coolprops_composition_and_zero():
    compared = 0
    for blend in all_blends():
        call = "T|gas", 400, "P", 1e3, f"{blend.name}.mix"
        try:
            M, h, s = (coolprop.PropsSI(key, *call) for key in "MHS")
        except ValueError:  # CoolProp lacks some binary parameters
            continue
        assert PropsSI("M", *call) == pytest.approx(M, rel=1e-4), blend.name
        assert PropsSI(["H", "S"], *call) == pytest.approx([h, s], rel=2e-4), blend.name
        compared += 1
    assert compared > 50


def test_fluids_of_the_library_keep_their_own_zero():
    assert PropsSI("H", "T", 273.15, "Q", 0, "R717") > 3e5
    assert frigeos.Fluid("R717").state(T=273.15, q=0).h == pytest.approx(2e5)


@pytest.mark.parametrize("fluid", ["R32", "R410A", "R454B.mix"])
def test_phases(fluid):
    T, p = np.transpose([(280, 1e5), (280, 2e6), (280, 1e7), (380, 1e5), (380, 2e7)])
    for inputs in [*(("T", a, "P", b) for a, b in zip(T, p, strict=True)), *(("T", 280, "Q", q) for q in (0, 1))]:
        assert PhaseSI(*inputs, fluid) == coolprop.PhaseSI(*inputs, fluid)
    assert list(PropsSI("Phase", "T", T, "P", p, fluid)) == list(coolprop.PropsSI("Phase", "T", T, "P", p, fluid))


def test_the_phase_at_the_critical_point():
    assert PhaseSI("T", PropsSI("Tcrit", "R32"), "P", PropsSI("pcrit", "R32"), "R32") == "critical_point"


FORMS = [
    ("Tcrit", "R32"),
    ("R32", "Tcrit"),
    ("M", "R32[1.0]&R125[0.0]"),
    ("Tcrit", "", 0, "", 0, "R32"),
    ("Tcrit", "T", [1, 2], "P", 1, "R32"),
    *(
        (output, "T", T, "P", p, "R32")
        for output in ("D", ["D"], ["D", "Hmolar", "Q", "M"])
        for T, p in [(300, 1e5), ([300], 1e5), ((300, 310, 320), [1e5]), (np.float32(300), np.array([1e5, 2e5]))]
    ),
    ("D", "T", np.array(300.0), "P", np.int64(100000), "R32"),
    ("D", "T", [], "P", 1e5, "R32"),
    ("D", "T", [300, -1], "P", 1e5, "R32"),
    ("Q", "T", [300, -1], "P", 1e5, "R32"),
    ("D", "T|gas", [280, 250], "P", [1e5, 5e6], "R32"),
]


@pytest.mark.parametrize("call", FORMS, ids=str)
def test_every_form_of_call_returns_what_coolprop_does(call):
    ours, theirs = PropsSI(*call), coolprop.PropsSI(*call)
    assert (type(ours), np.shape(ours)) == (type(theirs), np.shape(theirs))
    assert ours == pytest.approx(theirs, rel=0.003)
