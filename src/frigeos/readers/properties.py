"""`read_properties`: a pure fluid's properties from a NIST WebBook download, a plain table or a ThermoML file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from frigeos.base.errors import DataError, warn
from frigeos.base.units import Unit
from frigeos.base.wording import counted
from frigeos.readers import thermoml
from frigeos.readers.columns import ColumnReader, check_options
from frigeos.readers.data import KINDS, PropertyTable
from frigeos.readers.headings import PURE, VLE, Heading, recognize
from frigeos.readers.names import same, wanted
from frigeos.readers.sources import load
from frigeos.readers.table_finder import Columns, Table, find_tables, no_table

_PROPERTIES = ("rho", "v", "u", "h", "s", "cv", "cp", "w", "joule_thomson", "latent_heat")
_POSITIVE = ("T", "p", "rho", "v")
_PHASES = {
    "l": "liquid",
    "liq": "liquid",
    "v": "vapor",
    "vap": "vapor",
    "vapour": "vapor",
    "g": "vapor",
    "gas": "vapor",
}


def read_properties(
    source: Any,
    *,
    kind: str | None = None,
    fluid: Any = None,
    sheet: str | int | None = None,
    units: Mapping[str, str] | None = None,
    columns: Columns = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> PropertyTable:
    """Read a pure fluid's properties from a WebBook download, CSV, text, xlsx or ThermoML, or from a DataFrame.

    A table is on saturation if its headings name the liquid or the vapor or say "sat", or if it has only T and p;
    `kind` ("saturation" or "single-phase") overrides that. `fluid` picks a compound from a ThermoML file.
    The other arguments are those of `read_vle`; the keys of `units` are T, p, rho, v, u, h, s, cv, cp, w,
    joule_thomson and latent_heat.
    """
    given = check_options(units, decimal, ("T", "p", *_PROPERTIES))
    if kind not in (None, *KINDS):
        raise DataError(f"kind must be 'saturation' or 'single-phase', not {kind!r}")
    origin, content = load(source, sheet, encoding)
    if isinstance(content, str):
        return _from_thermoml(thermoml.Report(origin, content), kind, fluid)

    layouts = [layout for page in content if (layout := find_tables(page, PURE, columns)).tables]
    if not layouts:
        raise no_table(content, origin, PURE, ["T/K", "p/MPa"])
    if len(layouts) > 1:
        names = [layout.sheet.name for layout in layouts]
        listed = ", ".join(map(repr, names))
        raise DataError(f"{origin}: several sheets hold data ({listed}); pick one, as in sheet={names[0]!r}")
    tables = [_one_kind(table, kind, decimal) for table in layouts[0].tables]
    kinds = [kind or _kind(table) for table in tables]
    if len(set(kinds)) > 1:
        other = tables[[each == kinds[0] for each in kinds].index(False)]
        raise other.sheet.error(other.header.number, "saturation and single-phase tables need a file or sheet each")
    si = bool(getattr(source, "attrs", {}).get("si"))
    parts = [_read(ColumnReader(_as_webbook_means(table), given, decimal, si), kinds[0]) for table in tables]
    return _joined(parts, kinds[0], layouts[0].title, origin)


def _one_kind(table: Table, kind: str | None, decimal: str | None) -> Table:
    """A WebBook isochore has rows in one phase and, where it gives a quality, in two: take those of one kind."""
    if not table.has("q") or not any(heading.phase == "both" for heading in table.headings.values()):
        return table
    reader = ColumnReader(table, {}, decimal)
    quality = reader.choose("q")
    assert quality is not None
    in_dome = (quality.values >= 0) & (quality.values <= 1)
    saturated = kind == "saturation" if kind else bool(in_dome.all())
    kept = [reader.kept[index] for index in np.flatnonzero(in_dome == saturated)]
    if not kept:
        raise reader.error(None, f"this isochore has no rows of kind={kind!r}")
    if kind is None and len(kept) < len(in_dome):
        which = counted(int(in_dome.sum()), "two-phase row is", "two-phase rows are")
        warn(table.sheet.message(None, f"{which} left out; kind='saturation' gives those"))
    headings = {
        index: heading if saturated else replace(heading, phase="")
        for index, heading in table.headings.items()
        if not (saturated and heading.phase == "both")
    }
    rows, conditions = [table.rows[index] for index in kept], [table.conditions[index] for index in kept]
    return Table(table.sheet, table.header, headings, rows, conditions)


def _kind(table: Table) -> str:
    saturated = any(heading.phase for heading in table.headings.values()) or table.has("latent_heat")
    return "saturation" if saturated or not table.has(*_PROPERTIES) else "single-phase"


def _as_webbook_means(table: Table) -> Table:
    """The WebBook's Btu is the thermochemical one, 0.067 % less than the usual."""
    if not any(heading.text.startswith("Sound Spd.") for heading in table.headings.values()):
        return table
    headings = {i: replace(h, unit=h.unit and h.unit.replace("Btu", "Btuth")) for i, h in table.headings.items()}
    return replace(table, headings=headings)


def _read(reader: ColumnReader, kind: str) -> dict[str, Any]:
    table = reader.table
    for cell in table.header.cells:
        heading = recognize(str(cell), VLE)
        if heading and heading.quantity in ("x", "y") and re.match(r"[xy]\W?\d", str(cell), re.IGNORECASE):
            raise reader.error(None, f"the column {cell!r} is a mixture's composition; use read_vle")
    found: dict[str, Any] = {
        name: column.values for name in "Tp" if (column := reader.state(name, kind == "single-phase"))
    }
    for name, word in (("T", "temperature"), ("p", "pressure")):
        if name not in found and (name == "T" or kind == "single-phase"):
            fix = "name its column with columns=" + (", or give kind='saturation'" if name == "p" else "")
            raise reader.error(None, f"no {word} among {table.header.text[:120]!r}; {fix}")
    labels = next((reader.labels(i) for i, h in table.headings.items() if h.quantity == "phase"), None)
    phases = np.array([_PHASES.get(label.lower(), label.lower()) for label in labels]) if labels else None
    for phase in ("", "liquid", "vapor"):
        for name in _PROPERTIES:
            headings = [h for h in table.headings.values() if (h.quantity, h.phase) == (name, phase)]
            if all(map(_is_about_another, headings)):
                continue
            column = reader.choose(name, phase)
            assert column is not None
            molar = _suffix(column.unit, reader.si and "molar" in column.heading.text)
            if kind == "single-phase" or name == "latent_heat":
                if name + molar in found:
                    raise reader.error(None, f"both phases have a column of {name}, so kind is 'saturation'")
                found[name + molar] = column.values
            elif phase:
                found[f"{name}_{phase}{molar}"] = column.values
            elif phases is not None and set(phases) <= {"liquid", "vapor"}:
                for each in dict.fromkeys(phases):
                    found[f"{name}_{each}{molar}"] = np.where(phases == each, column.values, np.nan)
            else:
                fix = f"rename it, as in columns={{{column.heading.text!r}: {'liquid ' + column.heading.text!r}}}"
                raise reader.error(None, f"the column {column.heading.text!r} does not say which phase it is of; {fix}")
    _check(reader, found, kind)
    return found | {"phase": phases} if phases is not None and kind == "single-phase" else found


def _is_about_another(heading: Heading) -> bool:
    """Whether a second quantity follows the first, as in the uncertainty "u(p)/kPa" or the ratio "cp/cv"."""
    return heading.unit is None and bool(heading.extra) and recognize(heading.extra.split()[0], PURE) is not None


def _suffix(unit: Unit, named_molar: bool) -> str:
    return "_molar" if unit.moles or named_molar else ""


def _check(reader: ColumnReader, found: Mapping[str, Any], kind: str) -> None:
    required = ("T", "p") if kind == "single-phase" or len(found) == 2 else ("T",)
    for name, values in found.items():
        for index in np.flatnonzero(np.isnan(values))[: name in required]:
            raise reader.error(index, f"{name} is missing")
        for index in np.flatnonzero((values < 0) | ((values == 0) & (name == "T")))[: name.split("_")[0] in _POSITIVE]:
            raise reader.error(index, f"{name} = {values[index]:g} in SI units must be above zero")


def _joined(parts: Sequence[Mapping[str, Any]], kind: str, title: str, origin: str) -> PropertyTable:
    """The parts one below the other, with density and volume each filled in from the other."""
    columns = {}
    for name in dict.fromkeys(name for part in parts for name in part):
        blank = "" if name == "phase" else np.nan
        columns[name] = np.concatenate([part.get(name, np.full(len(part["T"]), blank)) for part in parts])
    for name in list(columns):
        base, _, suffix = name.partition("_")
        if base in ("rho", "v"):
            twin = "_".join(filter(None, ["v" if base == "rho" else "rho", suffix]))
            if twin.removesuffix("_molar") not in {each.removesuffix("_molar") for each in columns}:
                with np.errstate(divide="ignore"):
                    columns[twin] = 1 / columns[name]
    return PropertyTable(columns, kind, title, origin)


def _from_thermoml(report: thermoml.Report, kind: str | None, fluid: Any) -> PropertyTable:
    found = {each: report.pure_rows(each) for each in ([kind] if kind else KINDS)}
    names = list(dict.fromkeys(substance for rows in found.values() for substance in rows))
    if not names:
        raise report.nothing_pure()
    chosen = [substance for substance in names if fluid is None or same(substance, wanted(fluid))]
    if len(chosen) != 1:
        listed = "; ".join(substance.name for substance in names)
        raise DataError(f"{report.origin}: the file has {listed}; pick one, as in fluid={names[0].name!r}")
    kinds = [each for each, rows in found.items() if chosen[0] in rows]
    if len(kinds) > 1:
        warn(f"{report.origin}: reading the saturation data; kind='single-phase' gives the file's other data")
    parts = [{name: np.array([value]) for name, value in row.items()} for row in found[kinds[0]][chosen[0]]]
    return _joined(parts, kinds[0], report.title, report.origin)
