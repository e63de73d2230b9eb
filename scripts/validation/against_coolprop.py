"""Set the reference equations beside CoolProp's evaluation of them.

    python -m scripts.validation.against_coolprop pure      every pure fluid, in one phase and on saturation
    python -m scripts.validation.against_coolprop blends    the named blends whose pairs are all published
    python -m scripts.validation.against_coolprop failures  how often CoolProp fails at a sample of the round trips

The exit status is 1 if a deviation exceeds its limit.
"""

import argparse
import sys
import warnings
from collections import Counter
from itertools import combinations

import CoolProp.CoolProp as coolprop
import numpy as np
import pandas as pd

import frigeos as fg
from frigeos.database import all_blends, all_fluids, find_fluid
from frigeos.database.reference import published_pair, reference_equation, reference_pair
from scripts.validation.round_trips import RHO_TOLERANCE, Tally, draw_states, reference_draws

PURE_LIMITS = {"one phase": 1e-8, "saturation": 1e-7}
BLEND_LIMIT = 1e-6
EQUILIBRIUM = 1e-10  # in ln f: by CoolProp's own fugacities, phases this near each other are in equilibrium


def coolprop_state(fluid, x=None, phase=None):
    """With a `phase`, the equation is evaluated where it is told to be, and no equilibrium is sought."""
    state = coolprop.AbstractState("HEOS", "&".join(find_fluid(one.name).coolprop_name for one in fluid.components))
    if len(fluid.components) > 1:
        state.set_mole_fractions(list(fluid.mole_fractions if x is None else x))
    if phase is not None:
        state.specify_phase(phase)
    return state


def evaluated(state, pair, first, second, *outputs):
    rows = []
    for inputs in zip(first, second, strict=True):
        state.update(pair, *inputs)
        rows.append([output(state) for output in outputs])
    return np.array(rows).T


def one_phase_deviation(fluid, count, rng):
    """The largest at given T and density: relative, with p over p + ρw², h over 100 kJ/kg and s over 1 kJ/(kg K)."""
    theirs = coolprop_state(fluid, phase=coolprop.iphase_gas)
    T = rng.uniform(max(theirs.Tmin(), fluid.T_min), 2 * fluid.critical.T, count)
    drawn = fluid.state(T=T, p=10 ** rng.uniform(3, 7.7, count), errors="nan")
    kept = drawn.ok & np.isnan(drawn.q)
    ours = fluid.state(T=T[kept], rho=drawn.rho[kept])
    names = ("p", "hmass", "smass", "cvmass", "cpmass", "speed_sound")
    outputs = [getattr(coolprop.AbstractState, name) for name in names]
    p, h, s, cv, cp, w = evaluated(theirs, coolprop.DmassT_INPUTS, ours.rho, ours.T, *outputs)
    of_pressure = (abs(ours.p - p) / (ours.p + ours.rho * ours.w**2)).max()
    if len(fluid.components) == 1:
        of_heat = abs(np.array([ours.cv / cv, ours.cp / cp, ours.w / w]) - 1).max()
        return max(of_pressure, of_heat, np.ptp(ours.h - h) / 1e5, np.ptp(ours.s - s) / 1e3)
    # In a mixture, CoolProp reduces some ideal gases by another temperature than in the pure fluid. Take the latter.
    mixed = evaluated(theirs, coolprop.DmassT_INPUTS, ours.rho, ours.T, coolprop.AbstractState.cp0mass)[0]
    pure = [
        coolprop.PropsSI("Cp0mass", "T|gas", ours.T, "Dmass", 1e-6, find_fluid(one.name).coolprop_name)
        + (theirs.gas_constant() - reference_equation(one.name).R) / one.M
        for one in fluid.components
    ]
    shift = np.array(fluid.mass_fractions) @ pure - mixed
    return max(of_pressure, abs(ours.cv / (cv + shift) - 1).max(), abs(ours.cp / (cp + shift) - 1).max())


def saturation_deviation(fluid, count):
    """The largest in p and both densities, from the equation's lowest temperature to 0.999 Tc.

    At a few millipascals CoolProp's pressure disagrees with its own vapor's, which is therefore taken. A point does not
    count if, by CoolProp's own Gibbs energies, our phases are in equilibrium and its phases are not.
    """
    theirs, Tc = coolprop_state(fluid), fluid.critical.T
    T = np.append(np.linspace(theirs.Tmin(), 0.95 * Tc, count), Tc * (1 - np.geomspace(1e-3, 0.05, count)))
    liquid, vapor = (evaluated(theirs, coolprop.QT_INPUTS, 0 * T + q, T, type(theirs).rhomass)[0] for q in (0, 1))
    p = evaluated(coolprop_state(fluid, phase=coolprop.iphase_gas), coolprop.DmassT_INPUTS, vapor, T, type(theirs).p)[0]
    ours = fluid.state(T=T, q=0)
    deviations = abs(np.array([ours.p / p, ours.rho / liquid, ours.vapor.rho / vapor]) - 1).max(axis=0)
    for k in np.flatnonzero(deviations > PURE_LIMITS["saturation"]):
        own, other = gibbs_gap(fluid, T[k], ours.rho[k], ours.vapor.rho[k]), gibbs_gap(fluid, T[k], liquid[k], vapor[k])
        if own < EQUILIBRIUM and other > deviations[k] / (2 + 2 * deviations[k]):
            print(f"{fluid.name} at {T[k]:.5g} K: CoolProp's phases are {other:.1e} RT apart, and ours {own:.0e}")
            deviations[k] = 0.0
    return deviations.max()


def gibbs_gap(fluid, T, liquid, vapor):
    """Over RT, between a pure fluid's two densities, at the vapor's pressure."""
    state = coolprop_state(fluid, phase=coolprop.iphase_gas)
    state.update(coolprop.DmassT_INPUTS, vapor, T)
    g, p = state.gibbsmass(), state.p()
    state.update(coolprop.DmassT_INPUTS, liquid, T)
    return abs(state.helmholtzmass() + p / liquid - g) * fluid.M / (state.gas_constant() * T)


def fugacity_gap(fluid, T, phases):
    """Between two phases, each a composition and a molar density, by CoolProp; infinite if they are one."""
    logs = []
    for x, rho in phases:
        state = coolprop_state(fluid, x, coolprop.iphase_gas)
        state.update(coolprop.DmolarT_INPUTS, rho, T)
        logs.append([state.chemical_potential(i) / (state.gas_constant() * T) for i in range(len(x))])
    return np.inf if abs(phases[0][1] / phases[1][1] - 1) < 1e-3 else abs(np.subtract(*logs)).max()


def blend_saturation_outcomes(fluid, count):
    """Of bubble and dew points from 230 K to 0.1 K below the critical point."""
    outcomes, theirs = Counter(), coolprop_state(fluid)
    for T in fluid.critical.T - np.geomspace(0.1, fluid.critical.T - 230, count):
        for q in (0, 1):
            ours = (fluid.mixture.dew if q else fluid.mixture.bubble)(fluid.mole_fractions, T=T)
            try:
                theirs.update(coolprop.QT_INPUTS, q, T)
            except ValueError:
                outcomes["CoolProp fails"] += 1
                continue
            if abs(ours.p / theirs.p() - 1) < BLEND_LIMIT:
                outcomes["agree"] += 1
                continue
            own = [(ours.x, ours.rho_liquid), (ours.y, ours.rho_vapor)]
            other = [
                (theirs.mole_fractions_liquid(), theirs.saturated_liquid_keyed_output(coolprop.iDmolar)),
                (theirs.mole_fractions_vapor(), theirs.saturated_vapor_keyed_output(coolprop.iDmolar)),
            ]
            is_ours = fugacity_gap(fluid, T, own) < EQUILIBRIUM and not fugacity_gap(fluid, T, other) < EQUILIBRIUM
            outcomes["only ours is an equilibrium" if is_ours else f"UNSETTLED {fluid.name} T={T:.6g} q={q}"] += 1
    return outcomes


def published_blends():
    for blend in all_blends():
        if all(published_pair(*names) == reference_pair(*names) for names in combinations(blend.components, 2)):
            yield fg.Fluid(blend.name, "HEOS")


def check_pure():
    rng, fluids = np.random.default_rng(0), [fg.Fluid(record.name, "HEOS") for record in all_fluids()]
    rows = {fluid.name: (one_phase_deviation(fluid, 200, rng), saturation_deviation(fluid, 100)) for fluid in fluids}
    table = pd.DataFrame(rows, index=list(PURE_LIMITS)).T
    for column in table:
        print(f"{len(table)} fluids, {column}: at most {table[column].max():.1e}, for {table[column].idxmax()}")
    return (table < pd.Series(PURE_LIMITS)).all(axis=None)


def check_blends():
    rng, fluids = np.random.default_rng(0), list(published_blends())
    worst = max((one_phase_deviation(fluid, 40, rng), fluid.name) for fluid in fluids)
    outcomes = sum((blend_saturation_outcomes(fluid, 8) for fluid in fluids), Counter())
    print(f"{len(fluids)} blends, one phase: at most {worst[0]:.1e}, for {worst[1]}")
    print("Bubble and dew points:", dict(outcomes))
    return worst[0] < BLEND_LIMIT and not any(key.startswith("UNSETTLED") for key in outcomes)


def coolprop_outcome(state, pair, inputs, rho):
    try:
        state.update(pair, *inputs)
    except (ValueError, RuntimeError):
        return "refused"
    return "right" if abs(state.rhomass() / rho - 1) < 10 * RHO_TOLERANCE else "wrong"


def count_failures():
    """18 states of every fifth blend, above 220 K. CoolProp is given its own h, and the vapor's share by moles."""
    counts = Counter()
    for k, fluid in enumerate(list(published_blends())[::5]):
        drawn = draw_states(fluid, reference_draws(fluid, 18, np.random.default_rng([0, k])), Tally())
        theirs, gas = coolprop_state(fluid), coolprop_state(fluid, phase=coolprop.iphase_gas)
        anchor = fluid.state(T=fluid.critical.T, p=1e3)
        gas.update(coolprop.DmassT_INPUTS, anchor.rho, anchor.T)
        for T, rho, q in zip(drawn["T"], drawn["rho"], drawn["q"], strict=True):
            if T < 220:
                continue
            ours = fluid.state(T=T, rho=rho) if np.isnan(q) else fluid.state(T=T, q=q)
            cases = {"p-h": (coolprop.HmassP_INPUTS, (ours.h + gas.hmass() - anchor.h, ours.p))}
            if np.isnan(q):
                cases["T-p"] = coolprop.PT_INPUTS, (ours.p, T)
            else:
                cases["T-q"] = coolprop.QT_INPUTS, (ours.q_molar, T)
                cases["p-q"] = coolprop.PQ_INPUTS, (ours.p, ours.q_molar)
            region = "within 5 K of Tc" if abs(T - fluid.critical.T) <= 5 else "elsewhere"
            for name, case in cases.items():
                counts[region, name, coolprop_outcome(theirs, *case, rho)] += 1
    print(pd.Series(counts).unstack(fill_value=0).to_string())
    return True


def main():
    parts = {"pure": check_pure, "blends": check_blends, "failures": count_failures}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    warnings.simplefilter("ignore", fg.FrigeosWarning)
    sys.exit(not parts[parser.parse_args().part]())


if __name__ == "__main__":
    main()
