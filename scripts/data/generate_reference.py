"""Write the reference equations of the pure fluids and their published pairs, from the installed CoolProp.

python -m scripts.data.generate_reference
"""

import json
import math
from importlib.metadata import distribution
from importlib.resources import files

import CoolProp
import CoolProp.CoolProp as coolprop

from frigeos.base.files import write_text
from frigeos.database import all_fluids
from frigeos.database.reference import FOLDER, IDEAL_FORMS, RESIDUAL_FORMS
from scripts.data.generate_fluids import citation
from scripts.data.pairs.measured import ordered
from scripts.data.reference import guides
from scripts.data.reference.terms import departure_terms, ideal_terms, residual_terms

ORIGIN = f"From CoolProp {CoolProp.__version__}, under the license in NOTICE, by scripts/data/generate_reference.py"
BY_PERMISSION_ONLY = "From REFPROP 9.1 with permission"


def dump(value, depth):
    """Objects down to this depth have a line for each member."""
    if depth == 0 or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    members = (f"{json.dumps(key, ensure_ascii=False)}: {dump(member, depth - 1)}" for key, member in value.items())
    return "{\n" + ",\n".join(members).replace("\n", "\n ").join([" ", "\n}"])


def mixture_scales(record):
    fluid = json.loads(coolprop.get_fluid_param_string(record.coolprop_name, "JSON"))[0]
    return [fluid["STATES"]["critical"][key] / fluid["EOS"][0]["STATES"]["reducing"][key] for key in ("T", "rhomolar")]


def fluid_entry(record):
    equation = json.loads(coolprop.get_fluid_param_string(record.coolprop_name, "JSON"))[0]["EOS"][0]
    reducing, surface = equation["STATES"]["reducing"], guides.Surface(record.coolprop_name)
    liquid, vapor = guides.spinodals(surface)
    T_min, T_max, p_max = surface.state.Tmin(), float(equation["T_max"]), float(equation["p_max"])
    widest = min(T_min, record.T_triple), max(T_max, 2 * record.Tc), max(p_max, 1e8)
    v_least = guides.least_volume(surface, liquid, *widest)
    return {
        "citation": citation(",".join(dict.fromkeys(filter(None, [equation["BibTeX_EOS"], equation["BibTeX_CP0"]])))),
        **{"R": equation["gas_constant"], "M": equation["molar_mass"]},
        **{"T_reducing": reducing["T"], "rho_reducing": reducing["rhomolar"]},
        **{"Tc": surface.Tc, "pc": surface.at(surface.Tc, 1.0)[0], "rho_c": surface.rho_c},
        **{"T_min": T_min, "T_max": T_max, "p_max": p_max},
        "residual": residual_terms(equation["alphar"]),
        "ideal": ideal_terms(equation["alpha0"], reducing["T"]),
        **{"v_least": v_least, "liquid_spinodal": liquid, "vapor_spinodal": vapor},
        "T_sound": guides.coldest_sound_liquid(surface, record.T_triple),
    }


def embedded_json(marker):
    """CoolProp has no call for its departure functions, but its library holds them as text."""
    library = next(
        path
        for path in files("CoolProp").iterdir()
        if path.name.startswith("CoolProp.") and path.name.endswith((".so", ".pyd"))
    )
    data = library.read_bytes()
    place = data.index(marker)
    return json.loads(data[data.rindex(b"\0", 0, place) + 1 : data.index(b"\0", place)])


def reducing_parameters(entry, first, second):
    if "xi" not in entry:
        return entry["betaT"], entry["gammaT"], entry["betaV"], entry["gammaV"]
    # Lemmon and Jacobsen's ξ and ζ are the symmetric case.
    (T1, T2), (v1, v2) = (
        (first["T_reducing"], second["T_reducing"]),
        (1 / one["rho_reducing"] for one in (first, second)),
    )
    gamma_T = (T1 + T2 + entry["xi"]) / (2 * math.sqrt(T1 * T2))
    return 1.0, gamma_T, 1.0, 4 * (v1 + v2 + entry["zeta"]) / (math.cbrt(v1) + math.cbrt(v2)) ** 3


def is_in_use(entry):
    """Of two entries for one pair, CoolProp takes one."""
    numbers = entry["CAS1"], entry["CAS2"]
    try:
        return coolprop.get_mixture_binary_pair_data(*numbers, "BibTeX") == entry["BibTeX"]
    except ValueError:  # it keeps each pair in one order
        return coolprop.get_mixture_binary_pair_data(*numbers[::-1], "BibTeX") == entry["BibTeX"]


def published_pairs(fluids):
    names = {coolprop.get_fluid_param_string(record.coolprop_name, "CAS"): record.name for record in all_fluids()}
    functions = {name: block for block in embedded_json(b'"Npower" :') for name in [block["Name"], *block["aliases"]]}
    pairs, departures = {}, {}
    for entry in embedded_json(b'"CAS1"'):
        first, second = names.get(entry["CAS1"]), names.get(entry["CAS2"])
        if not (first and second) or entry["BibTeX"] == BY_PERMISSION_ONLY or not is_in_use(entry):
            continue
        values = reducing_parameters(entry, fluids[first], fluids[second])
        pair = dict(zip(["beta_T", "gamma_T", "beta_v", "gamma_v"], values, strict=True)) | {"source": entry["BibTeX"]}
        if entry["F"]:
            block = functions[entry["function"]]
            pair |= {"F": entry["F"], "departure": block["Name"]}
            departures[block["Name"]] = departure_terms(block)
        pairs[ordered(first, second)] = f"{first} + {second}", pair
    sources = {key: citation(key) for key in sorted({pair["source"] for _, pair in pairs.values()})}
    return {"sources": sources, "departures": departures, "pairs": dict(pairs[key] for key in sorted(pairs))}


def main():
    fluids = {record.name: fluid_entry(record) for record in all_fluids()}
    forms = {"residual": RESIDUAL_FORMS, "ideal": IDEAL_FORMS}
    scales = {record.name: found for record in all_fluids() if (found := mixture_scales(record)) != [1, 1]}
    document = {"origin": ORIGIN, "forms": forms, "fluids": fluids, "coolprop_mixture_scales": scales}
    write_text(FOLDER / "fluids.json", dump(document, 4) + "\n")
    write_text(FOLDER / "published-pairs.json", dump({"origin": ORIGIN, **published_pairs(fluids)}, 2) + "\n")
    write_text(FOLDER / "NOTICE", distribution("CoolProp").read_text("licenses/LICENSE"))


if __name__ == "__main__":
    main()
