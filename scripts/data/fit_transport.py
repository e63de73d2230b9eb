"""Fit each fluid's constants of viscosity, conductivity and surface tension, and those of a fluid without data.

    python -m scripts.data.fit_transport

Every fit is linear but that of the dilute gas. The estimate is fitted first, to the points of all ordinary fluids
together. It then holds each fluid's own fit where that has no points, as in the dense gas. Nothing is fitted to a
mixture, or to a measurement.
"""

import json
import warnings
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import CoolProp
import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.optimize import least_squares

import frigeos as fg
from frigeos.base.files import write_text
from frigeos.database import all_fluids
from frigeos.database.transport import PATH, TransportFit, estimated_fit, features, units
from frigeos.substances.core.surface_tension import pure_tension
from frigeos.substances.core.transport import make_model, solve_transport
from frigeos.substances.fixed_composition import solve_quietly
from frigeos.substances.state import parts_of
from frigeos.transport import scaling
from frigeos.transport.records import TERMS
from scripts.data.fit_reference_pairs import is_refrigerant
from scripts.data.generate_reference import citation, dump
from scripts.data.transport.sources import Points, points_of

MEANING = {
    "viscosity": "σ in m and ε/k in K of the dilute gas, a1 to a5, and the highest residual entropy fitted",
    "conductivity": "f0, f1 and f2 of the dilute gas, b1 to b5, and the highest residual entropy fitted",
    "surface_tension": "pairs of σ in N/m and n, of Σ σ (1 - T/Tc)^n",
    "estimates": "a row for each constant, in the units and with the features of database/transport.py",
}
THERMO = "thermo 0.6.1 (Bell and contributors), its fits to REFPROP"
WEIGHTS = {"liquid": 1.0, "vapor": 0.7, "compressed": 0.4, "prior": 0.05}
USUAL_WELL, WELL_PULL = 0.8, 0.02  # ε/(k Tc), and how hard its logarithm is held there
USUAL_SHARES = np.array([1.3, 0.0, 0.0])
FOLLOWED, MOST_CUT = 0.06, 9  # the relative error allowed in the cold liquid, and how many of its 30 points may go
LIQUID_WEIGHTS = (1.0, 2.0, 4.0)  # tried in turn, until the liquid is followed and its viscosity falls with T
PRIOR_WEIGHTS = (0.05, 0.3, 2.0)  # likewise
LEAST_SHARE = 0.7  # of the dilute value, below which a fit has gone astray in the dense gas
SAME_AS = {"orthohydrogen": "R702", "orthodeuterium": "deuterium", "paradeuterium": "deuterium"}
ESTIMATED_ENTROPY = 9.0  # the highest that the estimate is fitted to


class Linear(NamedTuple):
    """Points as a linear problem in a fluid's five constants, scaled so that its residuals are relative errors."""

    terms: np.ndarray
    targets: np.ndarray
    entropy: np.ndarray


def fit_gas(record, quantity, points, viscosity):
    """The first constants."""
    T, values, M = points.state.T, points.values, record.M
    T, values, cp0 = (column[np.isfinite(values)] for column in (T, values, points.state.cp * M / 8.314462618))
    if quantity == "viscosity":
        scales = np.array(units(quantity, record.Tc, record.pc))

        def residuals(logs):
            ours = [scaling.dilute_viscosity(np.exp(logs) * scales, M, each) for each in T]
            return np.append(np.log(ours / values), WELL_PULL * (logs[1] - np.log(USUAL_WELL)))

        return np.exp(least_squares(residuals, np.log([0.5, USUAL_WELL])).x) * scales

    def gas(*shares):
        row = [*viscosity.constants[:2], *shares]
        own = (scaling.dilute_viscosity(row, M, each) for each in T)
        return np.array(
            [scaling.dilute_conductivity(row, M, *point) for point in zip(T / record.Tc, own, cp0, strict=True)]
        )

    base = gas(*USUAL_SHARES)
    terms = np.column_stack([gas(*(USUAL_SHARES + 0.1 * step)) - base for step in np.eye(3)]) / (0.1 * values[:, None])
    prior = 0.003 * np.eye(3)  # an atom has no internal energy to fit
    return USUAL_SHARES + robust_solution(np.vstack([terms, prior]), np.append(1 - base / values, np.zeros(3)))


def robust_solution(terms, targets):
    """Large errors count by their size, so that an odd fluid or stretch does not pull the rest."""
    weights = 1.0
    for _ in range(6):
        solution = np.linalg.lstsq((terms.T * weights).T, targets * weights)[0]
        weights = np.hypot(terms @ solution - targets, 0.005) ** -0.5
    return solution


def values_of(quantity, fit, viscosity, state):
    engine, rows, _ = parts_of(state)
    if quantity == "surface_tension":
        return pure_tension(fit.constants, state.T / engine.data.model.Tc[0])
    no_conductivity = bare(USUAL_SHARES)
    model = make_model([fit], [no_conductivity]) if quantity == "viscosity" else make_model([viscosity], [fit])
    return solve_transport(engine, rows, model)[int(quantity == "conductivity")]


def bare(gas):
    """A fit with no residual part."""
    return TransportFit((*gas, *[0.0] * TERMS, 1.0), "", 0.0, np.inf)


def linear(record, quantity, gas, viscosity, points):
    state, values = points
    s = np.log(state.Z) - state.residual.s * state.rho * state.Z * state.T / state.p
    kept = np.isfinite(values) & (s > 1e-6)
    rest = (values - values_of(quantity, bare(gas), viscosity, state))[kept]
    T, rho, s, values = state.T[kept], state.rho[kept] / record.M, s[kept], values[kept]
    terms = np.array([getattr(scaling, f"{quantity}_terms")(*point) for point in zip(s, T / record.Tc, strict=True)])
    unit = np.array(
        [getattr(scaling, f"{quantity}_unit")(d, record.M, *point) for d, *point in zip(rho, T, s, strict=True)]
    )
    if quantity == "viscosity":
        targets, weights = np.log(np.maximum(1 + rest / unit, 0.1)), (unit + rest) / values
    else:
        targets, weights = rest / unit, unit / values
    return Linear(terms.reshape(-1, TERMS) * weights[:, None], targets * weights, s)


def stacked(problems, weights=WEIGHTS):
    """Each region counts by its weight, however many points it has."""
    scales = {name: weights[name] / np.sqrt(max(len(one.targets), 1)) for name, one in problems.items()}
    terms, targets = (
        [getattr(one, part) * scales[name] for name, one in problems.items()] for part in Linear._fields[:2]
    )
    return Linear(np.vstack(terms), np.concatenate(targets), np.concatenate([one.entropy for one in problems.values()]))


def regressed(records, rows):
    return np.linalg.lstsq(np.array([features(one.Tc, one.omega, one.M) for one in records]), np.array(rows))[0].T


def estimate_table(quantity, gases, problems):
    """From the fluids that are the keys of both."""
    scales = {one: np.array(units(quantity, one.Tc, one.pc) or 1.0) for one in gases}
    of_gas = regressed(gases, [gas / scales[one] for one, gas in gases.items()])
    terms, targets = [], []
    for one, problem in problems.items():
        kept = problem.entropy < ESTIMATED_ENTROPY
        terms.append(np.kron(problem.terms[kept], features(one.Tc, one.omega, one.M)))
        targets.append(problem.targets[kept])
    solution = robust_solution(np.vstack(terms), np.concatenate(targets))
    return np.vstack([of_gas, solution.reshape(TERMS, -1), np.eye(of_gas.shape[1])[0] * ESTIMATED_ENTROPY])


def estimate_of(record, quantity, table):
    return estimated_fit(quantity, record.Tc, record.pc, record.omega, record.M, table)


def prior_points(record, quantity, fit, viscosity):
    """The estimate's values in the vapor and the dense gas."""
    t, delta = np.meshgrid([1.15, 1.4], [0.1, 0.3, 0.6, 1.0, 1.4, 1.8])
    fluid = fg.Fluid(record.name, "HEOS")
    T = np.linspace(max(0.6 * record.Tc, fluid.T_min), 0.95 * record.Tc, 6)
    vapor = solve_quietly(fluid, T=T, q=1.0)[0].rho * (1 - 1e-9)
    T, rho = np.append(t * record.Tc, T), np.append(delta * fluid.critical.rho, vapor)
    state = solve_quietly(fluid, T=T, rho=rho)[0]
    return Points(state, values_of(quantity, fit, viscosity, state))


def deviations(quantity, fit, viscosity, regions):
    errors = {name: values_of(quantity, fit, viscosity, one.state) / one.values - 1 for name, one in regions.items()}
    return tuple((name, round(100 * float(np.nanmean(abs(error))), 2)) for name, error in errors.items())


def finished(record, quantity, constants, source, regions, viscosity=None):
    T = np.concatenate([one.state.T[np.isfinite(one.values)] for one in regions.values()])
    T_min = regions["liquid"].state.T[np.isfinite(regions["liquid"].values)].min()
    if source == "CoolProp":
        keys = coolprop.get_BibTeXKey(record.coolprop_name, quantity.upper())
        source = citation(keys) if keys else f"CoolProp {CoolProp.__version__}"
    T_max = record.Tc if quantity == "surface_tension" else T.max()
    rounded = tuple(float(f"{value:.7g}") for value in constants)
    fit = TransportFit(rounded, THERMO if source == "thermo" else source, round(T_min, 3), round(T_max, 2))
    return replace(fit, deviations=deviations(quantity, fit, viscosity, regions))


def is_ordinary(record):
    """The fluids that the estimate learns from."""
    return is_refrigerant(record) or record.family in ("hydrocarbon", "ketone")


def left_out(quantity, sources, table_without, viscosities):
    """The median over the refrigerants of the error in the liquid above 0.5 Tc, each estimated without itself."""
    errors = []
    for record in filter(is_refrigerant, sources):
        state, values = sources[record][1]["liquid"]
        ours = values_of(quantity, estimate_of(record, quantity, table_without(record)), viscosities.get(record), state)
        errors.append(100 * np.nanmean(abs(ours / values - 1)[0.5 * record.Tc < state.T]))
    return {"median": round(float(np.median(errors)), 1), "ninth decile": round(float(np.quantile(errors, 0.9)), 1)}


def fit_fluid(record, quantity, known, problems, source, points):
    """The range starts where the liquid can be followed: toward the glass, some sources rise without bound."""
    (gas, viscosity), (state, values) = known, points["liquid"]
    t, delta = np.meshgrid([1.02, 1.2, 1.5, 2.0], np.linspace(0.1, 2.0, 12))
    fluid, followed = fg.Fluid(record.name, "HEOS"), []
    hot = solve_quietly(fluid, T=record.Tc * t.ravel(), rho=fluid.critical.rho * delta.ravel())[0]
    boiling = solve_quietly(fluid, T=np.linspace(fluid.T_min, 0.98 * record.Tc, 200), q=0.0)[0]
    least = LEAST_SHARE * values_of(quantity, bare(gas), viscosity, hot)
    for prior, cut, weight in product(PRIOR_WEIGHTS, range(MOST_CUT + 1), LIQUID_WEIGHTS):
        liquid = Points(state, np.where(np.arange(values.size) < cut, np.nan, values))
        problem = problems | {"liquid": linear(record, quantity, gas, viscosity, liquid)}
        problem = stacked(problem, WEIGHTS | {"liquid": weight, "prior": prior})
        constants = [*gas, *np.linalg.lstsq(problem.terms, problem.targets)[0], problem.entropy.max()]
        fit = finished(record, quantity, constants, source, points | {"liquid": liquid}, viscosity)
        if (values_of(quantity, fit, viscosity, hot) < least).any():
            continue
        ours = values_of(quantity, fit, viscosity, state)
        error = np.nanmax(abs(ours / liquid.values - 1)[: values.size // 2])
        if error < FOLLOWED and (
            quantity != "viscosity" or (np.diff(values_of(quantity, fit, None, boiling)) < 0).all()
        ):
            return fit
        followed.append((max(error, FOLLOWED), fit))
    return min(followed, key=lambda candidate: candidate[0])[1]


def fit_scaling(quantity, viscosities):
    """Each fluid's fit, the estimate's table, and its error. Conductivity needs the fits of viscosity."""
    sources = {record: found for record in all_fluids() if (found := points_of(record, quantity))[0]}
    gases, regions = {}, {}
    for record, (_, points) in sources.items():
        viscosity = viscosities.get(record)
        gas = gases[record] = fit_gas(record, quantity, points["gas"], viscosity)
        regions[record] = {key: linear(record, quantity, gas, viscosity, points[key]) for key in points if key != "gas"}

    def table_without(left):
        kept = [one for one in sources if is_ordinary(one) and one != left]
        return estimate_table(quantity, {one: gases[one] for one in kept}, {one: stacked(regions[one]) for one in kept})

    table, fits = table_without(None), {}
    for record, (source, points) in sources.items():
        gas, viscosity, estimate = gases[record], viscosities.get(record), estimate_of(record, quantity, table)
        typical = estimate.constants if is_ordinary(record) else table[:, 0]
        prior = prior_points(record, quantity, replace(estimate, constants=(*gas, *typical[len(gas) :])), viscosity)
        problems = regions[record] | {"prior": linear(record, quantity, gas, viscosity, prior)}
        fits[record] = fit_fluid(record, quantity, (gas, viscosity), problems, source, points)
    return fits, table, left_out(quantity, sources, table_without, viscosities)


def published_terms(record, T_min):
    """CoolProp's, if they end at our critical point and stay positive nearly up to it."""
    fluid = json.loads(coolprop.get_fluid_param_string(record.coolprop_name, "JSON"))[0]
    terms = fluid["ANCILLARIES"]["surface_tension"]
    constants = np.column_stack([terms["a"], terms["n"]]).ravel().tolist()
    is_positive = (pure_tension(constants, np.linspace(T_min / record.Tc, 0.999, 999)) > 0).all()
    return constants if is_positive and abs(record.Tc / terms["Tc"] - 1) < 1e-4 else None


def fit_surface_tension():
    """CoolProp's own terms where it is the source; otherwise one term."""
    quantity, fits, single = "surface_tension", {}, {}
    sources = {record: found for record in all_fluids() if (found := points_of(record, quantity))[0]}
    for record, (source, points) in sources.items():
        state, values = points["liquid"]
        kept = np.isfinite(values)
        power, ln_size = np.polyfit(np.log(1 - state.T[kept] / record.Tc), np.log(values[kept]), 1)
        constants = [np.exp(ln_size), power]
        single[record] = [constants[0] / units(quantity, record.Tc, record.pc)[0], power]
        if source == "CoolProp":
            constants = published_terms(record, state.T.min()) or constants
        fits[record] = finished(record, quantity, constants, source, points)

    def table_without(left):
        kept = [one for one in single if is_ordinary(one) and one != left]
        return regressed(kept, [single[one] for one in kept])

    return fits, table_without(None), left_out(quantity, sources, table_without, {})


def main():
    warnings.simplefilter("ignore", fg.FrigeosWarning)
    results = {"viscosity": fit_scaling("viscosity", {})}
    fitted, table, _ = results["viscosity"]
    viscosities = {one: fitted.get(one) or estimate_of(one, "viscosity", table) for one in all_fluids()}
    results |= {"conductivity": fit_scaling("conductivity", viscosities), "surface_tension": fit_surface_tension()}
    fluids, sources = {record.name: {} for record in all_fluids()}, {}
    for quantity, (fits, _, error) in results.items():
        by_name = {record.name: fit for record, fit in fits.items()}
        borrowed = {name: replace(by_name[other], source=f"that of {other}") for name, other in SAME_AS.items()}
        for name, fit in (borrowed | by_name).items():
            key = sources.setdefault(fit.source, len(sources))
            entry = {"constants": fit.constants, "source": key, "T": [fit.T_min, fit.T_max]}
            fluids[name][quantity] = entry | {"deviations": dict(fit.deviations)}
        print(f"{quantity}: {len(fits)} fluids are fitted; left out, {error}")
    document = {
        "origin": "Computed by scripts/data/fit_transport.py",
        "constants": MEANING,
        "sources": list(sources),
        "estimates": {name: [[float(f"{x:.8g}") for x in row] for row in one[1]] for name, one in results.items()},
        "left out": {name: one[2] for name, one in results.items()},
        "fluids": fluids,
    }
    write_text(PATH, dump(document, 3) + "\n")


if __name__ == "__main__":
    main()
