"""Which substances a table's rows are about, and their fractions in the liquid and the vapor."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from frigeos.readers.columns import Column, ColumnReader, merged
from frigeos.readers.data import Floats, first_fault, name_of
from frigeos.readers.headings import Heading
from frigeos.readers.names import Substance, System, identify, name_at, same, system_in, wanted
from frigeos.readers.table_finder import Layout, Table

_FRACTION_OF = re.compile(r"(?:^\W*|\b[xy]1?\b[^.;2]{0,40})(?:mole|molar|mass) fractions? of ([^;:=]+)", re.IGNORECASE)
_SUM_TOLERANCE = 0.011  # two fractions, each rounded to two decimals


def check_points(reader: ColumnReader, arrays: Mapping[str, Floats]) -> None:
    """Refuse values that no equilibrium can have."""
    if fault := first_fault(arrays):
        index, name, cause = fault
        percent = name in ("x1", "y1") and 1 < arrays[name][index] <= 100
        raise reader.error(index, cause + ("; if the values are percentages, give units={'x': '%'}" if percent else ""))


def titled_systems(layout: Layout) -> dict[int, System | None]:
    """The system that the lines above it name, for each data row by its number."""
    current = system_in(layout.sheet.name)
    rows = {row.number: notes for table in layout.tables for row, notes in zip(table.rows, table.notes, strict=True)}
    last = max(rows)
    footer = [row for row in layout.notes if row.number > last]
    titled = {}
    for number in sorted(rows):
        if rows[number]:
            texts = [row.text for row in rows[number]]
            named = (system_in(text, expected=current is not None) for text in [*reversed(texts), "; ".join(texts)])
            current = next(filter(None, named), current)
            for row in rows[number]:
                if len({system_in(str(cell)) for cell in row.cells if "+" in str(cell)} - {None}) > 1:
                    raise layout.sheet.error(row.number, "systems stand side by side; put one below the other")
        titled[number] = current
    if current is None and (below := next(filter(None, (system_in(row.text) for row in footer)), None)):
        return dict.fromkeys(titled, below)
    return titled


def name_columns(table: Table, noted: str | None) -> None:
    """Give a plain x or x1 the substance that a note or a lone column of names states for it."""
    fluids = [index for index, heading in table.headings.items() if heading.quantity == "fluid"]
    names = {str(row.cells[fluids[0]]) for row in table.rows} - {""} if len(fluids) == 1 else set()
    if len(names) > 1 and all(identify(name).known for name in names):
        raise table.sheet.error(
            table.header.number, "the column of fluids names several; each row needs both components"
        )
    name = names.pop() if len(names) == 1 and identify(min(names)).known else noted
    is_first = len(fluids) != 1 or table.headings[fluids[0]].component in ("", "1")
    for index, heading in table.headings.items():
        if name and heading.quantity in ("x", "y") and heading.component in ("", "1") and is_first:
            table.headings[index] = replace(heading, component=name)


def noted_substance(layout: Layout) -> str | None:
    """The substance in a note such as "x and y are mole fractions of R125", if there is just one."""
    found = (_FRACTION_OF.search(row.text[:500]) for row in layout.notes)
    names = {substance.name for match in found if match and (substance := name_at(match[1], end=False)).known}
    return names.pop() if len(names) == 1 else None


def _named_components(table: Table) -> list[Substance]:
    """The substances that headings such as "x CO2" name."""
    found: list[Substance] = []
    for heading in sorted(
        [*_candidates(table, "x").values(), *_candidates(table, "y").values()], key=lambda h: h.index
    ):
        if not _is_indexed(heading):
            substance = identify(heading.component)
            if not any(same(substance, other) for other in found):
                found.append(substance)
    return found


def row_systems(reader: ColumnReader, titled: Mapping[int, System | None], pair: Any) -> list[System | None]:
    """Each row's system: from columns of names, else from the title, else from the headings."""
    table = reader.table
    fluids = sorted(
        (h.component, index) for index, h in table.headings.items() if h.quantity == "fluid" and h.component
    )
    joined = [index for index, heading in table.headings.items() if heading.quantity == "system"]
    if len(fluids) >= 2:
        names = list(zip(*(reader.labels(index) for _, index in fluids), strict=True))
    elif joined and re.search("[+/]", reader.labels(joined[0])[0]):
        names = [tuple(re.split(r" ?\+ ?" if "+" in text else "/", text)) for text in reader.labels(joined[0])]
    elif joined and len(set(filter(None, reader.labels(joined[0])))) > 1:
        raise reader.error(None, "the column of systems must name both components, as in R32 + R134a")
    else:
        systems = [titled[row.number] for row in reader.rows]
        named = _named_components(table)
        if systems[0] is None and len(named) == 2:
            return [System(named[0], named[1])] * len(systems)
        if named:  # then the title's order does not matter
            return [system and replace(system, numbered=True) for system in systems]
        return systems
    rows: list[System | None] = []
    for index, row in enumerate(names):
        if not any(row) and rows:  # named once for a block of rows
            rows.append(rows[-1])
        elif len(row) < 2 or not all(row[:2]) or any(row[2:]):
            raise reader.error(index, f"{' + '.join(filter(None, row)) or 'the row'} is not a binary mixture")
        else:
            first, second = (identify(re.sub(r" ?\([12]\)$", "", name)) for name in row[:2])
            rows.append(System(first, second))
    return rows


def fraction(reader: ColumnReader, name: str, systems: Sequence[System | None], pair: Any) -> Column | None:
    """x or y of each row's first substance, from the columns of either substance."""
    first_index = 0 if any(heading.component == "0" for heading in reader.table.headings.values()) else 1
    result, second_before = None, np.zeros(len(systems), bool)
    for index, heading in _candidates(reader.table, name).items():
        column = reader.read(index)
        if np.isnan(column.values).all():
            continue
        if not _is_indexed(heading):
            places = {system: _place(reader, index, system, pair) for system in dict.fromkeys(systems)}
            second = np.array([places[system] for system in systems])
        elif (place := int(heading.component or first_index) - first_index) < 2:
            second = np.full(len(systems), place == 1)
        elif (column.values > 0).any():
            raise reader.error(int((column.values > 0).argmax()), f"{heading.text!r} is not zero: not a binary mixture")
        else:
            continue
        check_points(reader, {f"{name}1": column.values})
        column = replace(column, values=np.where(second, 1 - column.values, column.values))
        if result is not None:
            # Some tables write zero for both components where a phase was not analyzed.
            absent = (result.values == second_before) & (column.values == second) & (second != second_before)
            one, other = (result, column) if second.any() else (column, result)
            a, b = (np.where(absent, np.nan, each.values) for each in (one, other))
            reader.require_agreement(result, column, a, b, _SUM_TOLERANCE, 0)
            column = replace(one, values=merged(a, b))
        result, second_before = column, second
    return result


def _place(reader: ColumnReader, index: int, system: System | None, pair: Any) -> bool:
    """Whether the substance that a heading names is the second of the pair."""
    heading = reader.table.headings[index]
    substance = identify(heading.component)
    if system is None and pair is None:
        if len(named := _named_components(reader.table)) > 1 or not substance.known:
            cause = (
                "the headings name more than two components"
                if len(named) > 2
                else f"the heading {heading.text!r} is unclear"
            )
            raise reader.error(None, f"{cause}; give components=, or rename it with columns=")
        return heading.index == "2"
    both = (system.first, system.second) if system else tuple(map(wanted, pair))
    matches = [bool(same(substance, one)) for one in both]
    if sum(matches) != 1:
        names = " nor ".join(name_of(one) for one in both)
        fix = f"columns={{{heading.text!r}: '{heading.quantity}1'}}"
        raise reader.error(None, f"the column {heading.text!r} belongs to neither {names}; rename it, as in {fix}")
    return matches[1]


def _candidates(table: Table, name: str) -> dict[int, Heading]:
    """The columns to take x or y from: by moles before by mass, and "x1" before such as "x1 PR" or "x feed"."""
    own = {index: h for index, h in table.headings.items() if h.quantity == name and not h.uncertainty}
    own = {index: h for index, h in own.items() if h.basis != "mass"} or own
    return {index: h for index, h in own.items() if _is_indexed(h)} or own


def _is_indexed(heading: Heading) -> bool:
    return bool(re.fullmatch(r"\d?", heading.component))
