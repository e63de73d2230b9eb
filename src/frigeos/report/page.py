"""The report as one HTML page that needs no other file."""

from itertools import combinations
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.fitting.vle.checks import TESTS
from frigeos.fitting.vle.fit import Correlation, estimates_of, for_critical_line, plan_of
from frigeos.fitting.vle.parameters import USUAL
from frigeos.fitting.vle.plan import FORMS
from frigeos.report import figures
from frigeos.report.exports import WRITERS, describe, one_line
from frigeos.report.formatting import FRAMES, Heading, Shown, cell, show, shown_tables
from frigeos.report.templates import fill_template

_ALPHAS = {None: "the equation's own", "MC": "Mathias-Copeman"}


def _model_facts(fit: Correlation) -> dict[str, str]:
    plan, data = plan_of(fit), fit.data
    held = {name: USUAL[name] for name in plan.names if USUAL.get(name) and name not in plan.free}
    held |= {name: value for name, value in plan.choice.fixed.items() if value or "_dT" not in name}
    facts = {
        "Data": data.source,
        "Points": f"{len(data)}, from {data.T.min():.2f} to {data.T.max():.2f} K and "
        f"{data.p.min() / 1e6:.4g} to {data.p.max() / 1e6:.4g} MPa",
        "Equation of state": plan.base.eos,
        "Alpha function": _ALPHAS.get(plan.base.alpha, plan.base.alpha or ""),
        "Mixing rule": plan.choice.rule.label,
        "Fitted": f"{', '.join(plan.free)}; {FORMS[plan.temperature]}" if plan.free else "nothing",
        "Held fixed": ", ".join(f"{name} = {value:.6g}" for name, value in held.items()),
        "Objective": f"{plan.objective.name}: {plan.objective.formula}",
    }
    if plan.base.components != data.components:
        facts["Alpha function"] += ", refitted to the pure end points"
    return {name: text for name, text in facts.items() if text}


def _critical_line_facts(fit: Correlation) -> dict[str, Any]:
    source = for_critical_line(fit)
    try:
        kind = fit.critical_model().classify()
        verdict = (
            f"The model is of type {kind} after van Konynenburg and Scott (1980), by a search down to "
            f"{kind.T_min:.0f} K. Outside the temperatures of the data, this is an extrapolation."
        )
    except FrigeosError as error:
        verdict = f"The model's type could not be found: {error}."
    if source is fit:
        return {"origin": "The critical line is that of the model above.", "verdict": verdict, "tables": []}
    origin = (
        f"The critical line comes from one fit, with parameters {FORMS[source.temperature]}, to the points at "
        f"{', '.join(series.label for series in estimates_of(source))}. It misses their pressures by "
        f"{source.overall['aad_p']:.2f} % on average."
    )
    return {"origin": origin, "verdict": verdict, "tables": [show("Parameters of that fit", source.parameters)]}


def _correlations(fit: Correlation) -> list[Shown]:
    names, caption = plan_of(fit).free, "Correlation coefficients of the parameters"
    if len(names) < 2:
        return []
    if fit.temperature != "each":
        first, columns = Heading(), list(names)
        rows = list(zip(names, fit.correlations().to_numpy(), strict=True))
    else:
        first, columns = Heading("T", unit="K"), [" and ".join(pair) for pair in combinations(names, 2)]
        fitted = [series.T for series, estimate in estimates_of(fit).items() if estimate]
        rows = [(f"{T:.2f}", fit.correlations(T).to_numpy()[np.triu_indices(len(names), 1)]) for T in fitted]
    headings = [Heading(words=name, format=".4f") for name in columns]
    cells = [(key, *map(cell, values, headings)) for key, values in rows]
    return [Shown(caption, [first, *headings], [True] + [False] * len(columns), cells)]


def render_page(fit: Correlation, title: str | None) -> str:
    frames = {name: make(fit) for name, make in FRAMES.items()}
    tables = {name: shown_tables(name, frame) for name, frame in frames.items()}
    files = {f"tables{suffix}": WRITERS[suffix](frames, describe(fit)) for suffix in (".xlsx", ".tex")}
    files |= {f"{name}.csv": WRITERS[".csv"]({name: frame}, []) for name, frame in frames.items() if len(frame)}
    system = " + ".join(f"{component.name} ({k})" for k, component in enumerate(fit.components, 1))
    page = fill_template(
        "report/page.html",
        title=one_line(str(fit.data.title if title is None else title)),
        system=system,
        fit=fit,
        facts=_model_facts(fit),
        tables=tables,
        correlations=_correlations(fit),
        verdicts=frames["checks"]["point_test"].value_counts().to_dict(),
        tests=TESTS,
        line=_critical_line_facts(fit),
        curves=list(figures.curve_pictures(fit, frames["critical_points"])),
        parameters=list(figures.parameter_pictures(fit)),
        deviations=list(figures.deviation_pictures(fit)),
        projection=figures.projection_picture(fit),
        files=files,
    )
    return page.encode(errors="replace").decode()  # a file's name may hold bytes that are no text
