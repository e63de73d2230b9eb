"""The words around a diagram: its title, and what tells its models apart."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes

from frigeos.database import find
from frigeos.plot import style
from frigeos.plot.frame import Frame
from frigeos.substances.fluid_and_mixture import Fluid

_SEPARATOR = "  ·  "


def write_headings(ax: Axes, fluids: list[Fluid], frame: Frame, title: str | None) -> None:
    """The fluid at the left, and its model at the right where there is room."""
    names = list(dict.fromkeys(each.name for each in fluids))
    if title is None:
        title = _full_name(fluids[0]) if len(names) == 1 else ", ".join(names)
    style.title(ax, title)
    notes = _notes(fluids, frame)
    while notes and 0.105 * len(title) + 0.065 * len(_SEPARATOR.join(notes)) > style.width(ax):
        notes.pop(0)
    style.note(ax, _SEPARATOR.join(notes))


def name_models(ax: Axes, models: Iterable[Any]) -> None:
    """At the right of the title, the equation of each fluid, mixture or fit, after those that the Axes name already."""
    named = [name for name in ax.get_title("right").split(", ") if name]
    style.note(ax, ", ".join(dict.fromkeys(named + [_equation(each) for each in models if each is not None])))


def model_names(fluids: list[Fluid]) -> list[str]:
    if len(fluids) == 1:
        return ["Saturation"]
    names, equations = [each.name for each in fluids], list(map(_equation, fluids))
    if len(set(names)) == 1:
        names = equations
    elif len(set(equations)) > 1:
        names = [f"{name}, {equation}" for name, equation in zip(names, equations, strict=True)]
    return names if len(set(names)) == len(names) else [f"{name} ({k + 1})" for k, name in enumerate(names)]


def _full_name(fluid: Fluid) -> str:
    """Few know the natural refrigerants by their numbers alone."""
    known = fluid.components[0].database_name
    if len(fluid.components) > 1 or known != fluid.name:
        return fluid.name
    chemical = getattr(find(known), "chemical_name", "")
    return f"{fluid.name} ({chemical})" if len(chemical) <= 15 and chemical.lower() != known.lower() else fluid.name


def _equation(model: Any) -> str:
    return model.eos + (f" with {model.alpha}" if model.alpha else "")


def _notes(fluids: list[Fluid], frame: Frame) -> list[str]:
    """The least needed first."""
    first, notes = fluids[0], []
    if len(fluids) == 1 and len(first.components) > 1:
        names = "/".join(each.name for each in first.components) + ", "
        shares = "/".join(f"{100 * share:.3g}" for share in first.mass_fractions)
        notes.append(f"{'' if ' + ' in first.name else names}{shares} % by mass")
    if len(equations := set(map(_equation, fluids))) == 1:
        notes += equations
    references = {each.reference for each in fluids} if {frame.x, frame.y} & set("hsug") else set()
    if len(references) > 1:
        notes.append("reference states differ")
    elif references and first.reference:
        notes.append(f"{first.reference} reference")
    return notes
