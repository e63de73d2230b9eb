"""Laying the terms of reference equations and departure functions out as tables."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import cbrt, exp, sqrt
from typing import NamedTuple

import numpy as np

from frigeos.base.constants import R
from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats
from frigeos.database.reference import SPINODAL_KNOTS, ReferenceEquation, ReferencePair, Terms
from frigeos.models.multiparameter import records
from frigeos.models.multiparameter.records import MultiFluidModel

Shape = tuple[float, float, float, float, float]
_FLAT: Shape = (0, 0, 0, 0, 0)
_TERM_FIELDS = ("n", "t", "d", "beta", "gamma", "k", "m", "beta_bell", "b")
_SHAPE_FIELDS = ("c", "power", "eta", "epsilon", "slope")


class _Surface(NamedTuple):
    table: Floats
    """A row of `_TERM_FIELDS` for each term, group after group."""
    shapes: tuple[Shape, ...]
    sizes: tuple[int, ...]


def _general_terms(form: str, rows: Sequence[Sequence[float]]) -> Iterator[tuple[Shape, tuple[float, ...]]]:
    for n, t, d, *rest in rows:
        match form, rest:
            case "power", [power, c]:
                yield (c, power, 0, 0, 0) if c else _FLAT, (n, t, d, 0, 0, 0, 0, 0, 0)
            case "gaussian", [eta, epsilon, beta, gamma]:
                yield (0, 0, eta, epsilon, 0), (n, t, d, beta, gamma, 0, 0, 0, 0)
            case "gerg", [eta, epsilon, beta, gamma]:
                yield (0, 0, eta, epsilon, beta), (n * exp(beta * gamma), t, d, 0, 0, 0, 0, 0, 0)
            case "double", [power, c, m, k]:
                yield (c, power, 0, 0, 0), (n, t, d, 0, 0, k, m, 0, 0)
            case "bell", [eta, epsilon, beta, gamma, b]:
                yield (0, 0, eta, epsilon, 0), (n, t, d, 0, gamma, 0, 0, beta, b)
            case _:
                raise FrigeosError(f"there is no term of the form {form!r} with {3 + len(rest)} numbers")


@lru_cache(maxsize=512)
def _surface(terms: Terms) -> _Surface:
    groups: dict[Shape, list[tuple[float, ...]]] = {}
    for form, rows in terms:
        for shape, term in _general_terms(form, () if form == "nonanalytic" else rows):
            if not all(power in range(records.HIGHEST_POWER + 1) for power in (term[2], shape[1])):
                raise FrigeosError(f"the powers of δ must be whole numbers from 0 to {records.HIGHEST_POWER}")
            groups.setdefault(shape, []).append(term)
    table = np.array([term for group in groups.values() for term in group], float).reshape(-1, len(_TERM_FIELDS))
    return _Surface(table, tuple(groups), tuple(map(len, groups.values())))


def _check_room(what: str, count: int, most: int) -> None:
    if count > most:
        raise FrigeosError(f"these reference equations have {count} {what}, and there is room for {most}")


def _fill_surfaces(model: MultiFluidModel, surfaces: list[_Surface]) -> None:
    table = np.concatenate([surface.table for surface in surfaces])
    group_shapes = [shape for surface in surfaces for shape in surface.shapes]
    shapes = {shape: k for k, shape in enumerate(dict.fromkeys([_FLAT, *group_shapes]))}
    rare = np.flatnonzero(table[:, [_TERM_FIELDS.index("k"), _TERM_FIELDS.index("beta_bell")]].any(axis=1))
    _check_room("terms", len(table), records.MOST_TERMS if model.n > 1 else records.MOST_PURE_TERMS)
    _check_room("exponentials", len(shapes), records.MOST_SHAPES)
    _check_room("terms with a second exponential", len(rare), records.MOST_RARE)
    _check_room("functions", len(surfaces), records.MOST_SURFACES)
    for record, fields, values in (
        (model.terms, _TERM_FIELDS, table),
        (model.shapes, _SHAPE_FIELDS, np.array([*shapes])),
    ):
        record.count = len(values)
        for name, column in zip(fields, values.T, strict=True):
            getattr(record, name)[: len(values)] = column
    terms = model.terms
    terms.rare_count, terms.rare[: len(rare)] = len(rare), rare
    if model.n == 1:
        firsts: dict[tuple[float, ...], int] = {}
        in_tau = np.delete(table, [_TERM_FIELDS.index("n"), _TERM_FIELDS.index("d")], axis=1).tolist()
        terms.twin[: len(table)] = [
            firsts.setdefault(tuple(key), j) if table[j, 0] else j for j, key in enumerate(in_tau)
        ]
    terms.highest_power = int(max(1, terms.d[: len(table)].max(initial=0), *(shape[1] for shape in shapes)))
    model.group_end[: len(group_shapes)] = np.cumsum([size for surface in surfaces for size in surface.sizes])
    model.group_shape[: len(group_shapes)] = [shapes[shape] for shape in group_shapes]
    model.surface_count = len(surfaces)
    model.surface_end[: len(surfaces)] = np.cumsum([len(surface.shapes) for surface in surfaces])


@lru_cache(maxsize=512)
def _component_fields(equation: ReferenceEquation) -> dict[str, float | list[float]]:
    ideal, nonanalytic, vc = dict(equation.ideal), dict(equation.residual).get("nonanalytic", ()), 1 / equation.rho_c
    powers, waves = [(c, p) for c, p in ideal["power"] if p], ideal["einstein"]
    _check_room("ideal-gas terms", max(len(powers), len(waves)), records.MOST_GAS_TERMS)
    _check_room("non-analytic terms", len(nonanalytic), records.MOST_NONANALYTIC)
    if any(len(term) != 8 for term in nonanalytic):
        raise FrigeosError("a non-analytic term has eight numbers")
    if not len(equation.liquid_spinodal) == len(equation.vapor_spinodal) == SPINODAL_KNOTS:
        raise FrigeosError(f"a spinodal has {SPINODAL_KNOTS} numbers")
    return {
        **{"M": equation.M, "Tc": equation.Tc, "vc": vc, "v_least": equation.v_least * vc},
        **{"T_reducing": equation.T_reducing, "v_reducing": 1 / equation.rho_reducing},
        **{"liquid_spinodal": list(equation.liquid_spinodal), "vapor_spinodal": list(equation.vapor_spinodal)},
        **{"nonanalytic_count": len(nonanalytic), "nonanalytic": [number for term in nonanalytic for number in term]},
        "cp_constant": sum(c for c, p in ideal["power"] if not p),
        **{"power_count": len(powers), "power_c": [c for c, _ in powers], "power_p": [p for _, p in powers]},
        **{"einstein_count": len(waves), "einstein_n": [n for n, _, _ in waves]},
        **{"einstein_theta": [theta for _, theta, _ in waves], "einstein_sign": [sign for _, _, sign in waves]},
    }


def _keep_heat_capacities(model: MultiFluidModel, ratios: Floats) -> None:
    """Each ideal gas's cv is in units of its own gas constant, which are these ratios of the model's."""
    n = model.n
    model.cp_constant[:n] = 1 + (model.cp_constant[:n] - 1) * ratios
    model.power_c[:n] *= ratios[:, None]
    model.einstein_n[:n] *= ratios[:, None]


def _fill_pairs(
    model: MultiFluidModel, equations: Sequence[ReferenceEquation], pairs: Sequence[ReferencePair]
) -> list[Terms]:
    """Returns the departure functions, in the order of their surfaces."""
    departures: dict[Terms, int] = {}
    beta_T, pair_T, beta_v, pair_v = model.beta_T, model.pair_T, model.beta_v, model.pair_v
    for ((j, first), (i, second)), pair in zip(combinations(enumerate(equations), 2), pairs, strict=True):
        # The kernel takes the later component first, which inverts β.
        beta_T[i, j], beta_v[i, j] = pair.beta_T**-2, pair.beta_v**-2
        pair_T[i, j] = 2 * pair.gamma_T / pair.beta_T * sqrt(first.T_reducing * second.T_reducing)
        pair_v[i, j] = (
            pair.gamma_v / pair.beta_v * (1 / cbrt(first.rho_reducing) + 1 / cbrt(second.rho_reducing)) ** 3 / 4
        )
        if pair.F and pair.departure:
            surface = departures.setdefault(pair.departure, model.n + len(departures))
            model.departure[[i, j], [j, i]], model.departure_weight[[i, j], [j, i]] = surface, pair.F
    return list(departures)


def assemble_equations(
    equations: Sequence[ReferenceEquation], omegas: Sequence[float], pairs: Sequence[ReferencePair]
) -> MultiFluidModel:
    """`pairs` are in the order of `itertools.combinations`. A mixture takes the SI's gas constant, as CoolProp does."""
    model, n = MultiFluidModel(), len(equations)
    model.n, model.R = n, equations[0].R if n == 1 else R
    model.has_linear_bound, model.has_one_liquid, model.is_costly = n == 1, True, True
    model.omega[:n], model.pc[:n] = omegas, [one.pc * model.R / one.R for one in equations]
    components = [_component_fields(equation) for equation in equations]
    for name in components[0]:
        column = getattr(model, name)
        for i, value in enumerate(fields[name] for fields in components):
            if isinstance(value, list):
                column[i, : len(value)] = value
            else:
                column[i] = value
    _keep_heat_capacities(model, np.array([one.R for one in equations]) / model.R)
    departures = _fill_pairs(model, equations, pairs)
    _fill_surfaces(model, [_surface(terms) for terms in (*(one.residual for one in equations), *departures)])
    return model
