"""Compare `frigeos.cycle` with the same cycles from CoolProp's reference equations.

    python -m scripts.validation.cycle_accuracy [--eos NAME] [FLUID ...]

Prints each fluid's largest deviations and the summary of the manual. Exits with 1 if a target is missed.
"""

import argparse
import sys

import CoolProp.CoolProp as coolprop
import pandas as pd
from scipy.optimize import newton

import frigeos as fg
from frigeos.database import BlendRecord, find

PURE = ("R22", "R32", "R134a", "R152a", "R290", "R600a", "R717", "R744", "R1234yf", "R1234ze(E)")
BLENDS = (
    *("R404A", "R407C", "R407F", "R410A", "R448A", "R449A", "R450A", "R452A"),
    *("R452B", "R454A", "R454B", "R454C", "R455A", "R507A", "R513A"),
)
# Evaporating and condensing temperature in °C, and for R744 the gas cooler's outlet in °C and its pressure in Pa.
DUTIES = {
    "refrigeration": (-30, 40, 30, 8e6),
    "air conditioning": (7, 50, 40, 10e6),
    "heat pump": (-7, 55, 35, 11e6),
}
SUPERHEAT, SUBCOOLING, EFFICIENCY = 5.0, 3.0, 0.7
MEAN_PERCENT, WORST_PERCENT, MEAN_KELVINS = 0.5, 1.5, 1.0


def conditions(name, duty):
    evaporating, condensing, outlet, p_high = DUTIES[duty]
    common = {"T_evap": evaporating + 273.15, "superheat": SUPERHEAT, "efficiency": EFFICIENCY}
    if name == "R744":
        return {**common, "T_out": outlet + 273.15, "p_high": p_high}
    return {**common, "T_cond": condensing + 273.15, "subcooling": SUBCOOLING}


class Reference:
    """A fluid in CoolProp. A blend is a true mixture, not one of CoolProp's pseudo-pure fluids."""

    def __init__(self, name):
        record = find(name)
        self.is_blend = isinstance(record, BlendRecord)
        members = record.components if self.is_blend else [name]
        self.state = coolprop.AbstractState("HEOS", "&".join(find(member).coolprop_name for member in members))
        if self.is_blend:
            self.state.set_mass_fractions([percent / 100 for percent in record.mass_percent])

    def saturated(self, q, T):
        """The pressure. A blend is led up from a low temperature, since CoolProp's own start fails at high ones."""
        state = self.state
        state.unspecify_phase()
        start = min(T, 260.0) if self.is_blend else T
        state.update(coolprop.QT_INPUTS, q, start)
        steps = round((T - start) / 4 + 0.5) if start < T else 0
        for step in range(1, steps + 1):
            guesses = coolprop.PyGuessesStructure()
            guesses.p, guesses.x, guesses.y = state.p(), state.mole_fractions_liquid(), state.mole_fractions_vapor()
            guesses.rhomolar_liq = state.saturated_liquid_keyed_output(coolprop.iDmolar)
            guesses.rhomolar_vap = state.saturated_vapor_keyed_output(coolprop.iDmolar)
            state.update_with_guesses(coolprop.QT_INPUTS, q, start + (T - start) * step / steps, guesses)
        return state.p()

    def at(self, T, p, phase):
        if self.is_blend:
            self.state.specify_phase(phase)
        self.state.update(coolprop.PT_INPUTS, p, T)
        return self.state

    def hot_gas(self, p, read, value):
        """The temperature at which a property of the gas has this value."""
        return newton(lambda T: read(self.at(T, p, coolprop.iphase_gas)) - value, 420.0, tol=1e-8)


def reference_cycle(name, T_evap, superheat, efficiency, T_cond=None, subcooling=0.0, T_out=None, p_high=None):
    """COP, capacity and discharge temperature."""
    fluid = Reference(name)
    p_low = fluid.saturated(1, T_evap)
    if T_cond is not None:
        p_high = fluid.saturated(1, T_cond)
        T_out = newton(lambda T: fluid.saturated(0, T) - p_high, T_cond, x1=T_cond - 1, tol=1e-6) - subcooling
    h_liquid = fluid.at(T_out, p_high, coolprop.iphase_liquid).hmass()
    suction = fluid.at(T_evap + superheat, p_low, coolprop.iphase_gas)
    h, s, rho = suction.hmass(), suction.smass(), suction.rhomass()
    if fluid.is_blend:
        T_isentropic = fluid.hot_gas(p_high, lambda state: state.smass(), s)
        work = (fluid.at(T_isentropic, p_high, coolprop.iphase_gas).hmass() - h) / efficiency
        T_discharge = fluid.hot_gas(p_high, lambda state: state.hmass(), h + work)
    else:
        fluid.state.update(coolprop.PSmass_INPUTS, p_high, s)
        work = (fluid.state.hmass() - h) / efficiency
        fluid.state.update(coolprop.HmassP_INPUTS, h + work, p_high)
        T_discharge = fluid.state.T()
    return (h - h_liquid) / work, (h - h_liquid) * rho, T_discharge


def deviations(names, eos="GEOS+"):
    """A row for each fluid and duty: COP and capacity in percent, the discharge temperature in kelvins."""
    rows = {}
    for name in names:
        fluid = fg.Fluid(name, eos)
        for duty in DUTIES:
            ours = fg.cycle(fluid, **conditions(name, duty))
            cop, capacity, T_discharge = reference_cycle(name, **conditions(name, duty))
            rows[name, duty] = {
                "cop": 100 * (ours.cop / cop - 1),
                "capacity": 100 * (ours.capacity / capacity - 1),
                "T_discharge": ours.T_discharge - T_discharge,
            }
    return pd.DataFrame(rows).T


def misses(table):
    size = table.abs()
    means = {"cop": MEAN_PERCENT, "capacity": MEAN_PERCENT, "T_discharge": MEAN_KELVINS}
    found = [f"mean of {column}" for column, limit in means.items() if not size[column].mean(skipna=False) <= limit]
    for column in ("cop", "capacity"):
        found += [f"{column} of {name}, {duty}" for name, duty in size.index[size[column] > WORST_PERCENT]]
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("fluids", nargs="*", default=[*PURE, *BLENDS])
    parser.add_argument("--eos", default="GEOS+")
    arguments = parser.parse_args()
    table = deviations(arguments.fluids, arguments.eos)
    largest = table.groupby(level=0, sort=False).agg(lambda values: max(values, key=abs))
    print("Largest deviation over the duties (%, %, K)", largest.round(2).to_string(), sep="\n")
    is_blend = table.index.map(lambda row: isinstance(find(row[0]), BlendRecord)).to_numpy(bool)
    for label, part in {"Pure fluids": table[~is_blend], "Blends": table[is_blend], "All": table}.items():
        if len(part):
            print(f"\n{label}, {len(part)} cycles", part.abs().agg(["mean", "max"]).round(2).to_string(), sep="\n")
    missed = misses(table)
    print("\nMissed: " + "; ".join(missed) if missed else "\nAll targets are met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
