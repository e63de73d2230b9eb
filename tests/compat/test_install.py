"""`install()`, always in a process of its own, and published packages running on it."""

import importlib.util
import json
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("with_*.py"))
INSTALL = "from frigeos.compat import coolprop as ours; ours.install()\n"
WITHOUT_COOLPROP = """
import sys
from importlib.machinery import PathFinder

class Without(PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        return None if name == "CoolProp" else super().find_spec(name, path, target)

sys.meta_path[sys.meta_path.index(PathFinder)] = Without
"""
RAISES = """
def refusal(action):
    try:
        action()
    except ValueError as error:
        return str(error)
"""
needs_coolprop = pytest.mark.skipif(importlib.util.find_spec("CoolProp") is None, reason="CoolProp is not installed")


def run(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done


def test_every_form_of_import_gets_frigeos_and_the_rest_names_what_is_missing():
    program = """
import importlib.util
import CoolProp, CoolProp.CoolProp as CP, CoolProp.constants
from CoolProp import AbstractState, PT_INPUTS
from CoolProp.CoolProp import *
from CoolProp.HumidAirProp import HAPropsSI

ours.install()
assert CP is sys.modules["CoolProp.CoolProp"] is CoolProp.CoolProp
assert PropsSI is ours.PropsSI and AbstractState is ours.AbstractState
assert CoolProp.iHmass == CoolProp.constants.iHmass == iHmass == ours.iHmass
assert "R134a" in CoolProp.__fluids__ and CoolProp.__version__ == CoolProp.get("version")
assert importlib.util.find_spec("CoolProp") and not hasattr(CP, "Plot")
print(refusal(lambda: HAPropsSI("H", "T", 300, "P", 1e5, "R", 0.5)))
print(refusal(lambda: PropsSI("D", "T", 300, "P", 1e5, "INCOMP::MEG-20%")))
print(refusal(lambda: AbstractState("REFPROP", "R32")))
print(refusal(lambda: PropsSI("ODP", "R22")))
print(refusal(lambda: CP.SuperAncillary))
"""
    lines = run(WITHOUT_COOLPROP + INSTALL + RAISES + program).stdout.splitlines()
    for line, missing in zip(lines, ["HAPropsSI", "INCOMP", "REFPROP", "ODP", "SuperAncillary"], strict=True):
        assert missing in line
        assert "not installed" in line


@pytest.mark.skipif(importlib.util.find_spec("tespy") is None, reason="tespy is not installed")
def test_tespys_stock_engine_needs_no_coolprop():
    program = """
from tespy.tools.fluid_properties import CoolPropWrapper
from tespy.tools.fluid_properties.helpers import fluid_structure
from tespy.tools.helpers import fluidalias_in_list

assert CoolPropWrapper("water").viscosity_pT(1e5, 300) == ours.PropsSI("V", "T", 300, "P", 1e5, "water")
assert fluid_structure("methane") == {"C": 1, "H": 4}
assert fluidalias_in_list("H2O", ["water"]) and fluidalias_in_list("CH4", ["methane"])
"""
    run(WITHOUT_COOLPROP + INSTALL + program)


@needs_coolprop
def test_what_is_not_ours_goes_to_coolprop_after_install():
    program = """
import sys, CoolProp
from CoolProp.CoolProp import PropsSI, apply_simple_mixing_rule
from CoolProp.HumidAirProp import HAPropsSI

from frigeos.compat.coolprop.original import original_modules
CoolProp.AbstractState("HEOS", "R32").update(CoolProp.PT_INPUTS, 1e5, 300)
assert not original_modules.cache_info().currsize, "our own fluids must not wait for CoolProp to load"
assert "MEG" in CoolProp.__incompressibles_solution__
assert 1000 < PropsSI("D", "T", 300, "P", 1e5, "INCOMP::MEG-20%") < 1050
assert 5e4 < HAPropsSI("H", "T", 300, "P", 1e5, "R", 0.5) < 6e4
apply_simple_mixing_rule("75-10-5", "7440-63-3", "linear")
import CoolProp.CoolProp as again
assert again.GuessesStructure and not hasattr(again, "Plot") and "CoolProp.CoolProp.Plot" not in sys.modules
from CoolProp.Plots import Common
assert again.PropsSI is ours.PropsSI and Common.AbstractState is ours.AbstractState
"""
    warned = run(INSTALL + program).stderr
    assert "none of the fluids and mixtures that frigeos computes" in warned
    assert "before install()" not in warned


@needs_coolprop
def test_a_late_install_says_what_it_leaves_unchanged():
    program = """
from CoolProp.CoolProp import PropsSI as later
assert later is ours.PropsSI is not earlier
assert later("D", "T", 300, "P", 1e5, "INCOMP::MEG-20%") == earlier("D", "T", 300, "P", 1e5, "INCOMP::MEG-20%")
"""
    warned = run("from CoolProp.CoolProp import PropsSI as earlier\n" + INSTALL + program).stderr
    assert "CoolProp was imported before install()" in warned
    assert "as in __main__" in warned


@needs_coolprop
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_published_package_gives_coolprops_results(path):
    package = path.stem.removeprefix("with_")
    if importlib.util.find_spec(package) is None:
        pytest.skip(f"{package} is not installed")
    program = f"import json, runpy; print(json.dumps(runpy.run_path({str(path)!r})['results']))"
    ours, theirs = (json.loads(run(start + program).stdout.splitlines()[-1]) for start in (INSTALL, ""))
    assert ours == pytest.approx(theirs, rel=1e-3)
    assert ours != theirs, "the last digits should show that frigeos did the work"
