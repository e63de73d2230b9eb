"""Write the database of R400 and R500 blends from CoolProp's list. Run it after generate_fluids.py.

CoolProp stores mole fractions; the nominal mass percentages of ASHRAE Standard 34 have one decimal, so rounding
recovers them. A blend that is not close to such percentages stops the script.
"""

import json
import re
from pathlib import Path

import CoolProp
from CoolProp import CoolProp as coolprop

from frigeos.database import all_fluids

OUTPUT = Path(__file__).parents[2] / "src" / "frigeos" / "database" / "data" / "blends.json"
SOURCE = f"Nominal composition of ASHRAE Standard 34, from the mole fractions in CoolProp {CoolProp.__version__}"
# These were first listed without a letter, and no second composition has followed.
ALIASES = {"R507A": ["R507"], "R509A": ["R509"]}
# Where CoolProp departs from the standard's order of components.
ORDER = {"R404A": ["R125", "R143a", "R134a"]}
LARGEST_ROUNDING = 0.005


def load(name):
    """CoolProp's blend. It refuses one with a pair that has no parameters, so such pairs get placeholders."""
    while True:
        try:
            return coolprop.AbstractState("HEOS", f"{name}.mix")
        except ValueError as error:
            pair = re.search(r"binary pair \[(.+),(.+)\]", str(error))
            if pair is None:
                raise
            coolprop.apply_simple_mixing_rule(*pair.groups(), "linear")


def blend_block(name):
    state = load(name)
    names = {fluid.coolprop_name: fluid.name for fluid in all_fluids()}
    exact = {names[fluid]: 100 * w for fluid, w in zip(state.fluid_names(), state.get_mass_fractions(), strict=True)}
    components = ORDER.get(name, list(exact))
    nominal = [round(exact[component], 1) for component in components]
    rounding = max(abs(percent - round(percent, 1)) for percent in exact.values())
    if rounding > LARGEST_ROUNDING or abs(sum(nominal) - 100) > 1e-9:
        raise SystemExit(f"{name} has no nominal composition near {exact}")
    return {"name": name, "aliases": ALIASES.get(name, []), "components": components, "mass_percent": nominal}


def main():
    listed = coolprop.get_global_param_string("predefined_mixtures")
    names = sorted(set(re.findall(r"\b(R[45]\d\d[A-Z]?)\.mix", listed)))
    blends = ",\n".join(f"    {json.dumps(blend_block(name))}" for name in names)
    text = f'{{\n  "source": {json.dumps(SOURCE)},\n  "blends": [\n{blends}\n  ]\n}}\n'
    OUTPUT.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
