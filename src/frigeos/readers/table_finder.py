"""Finding the tables in a sheet: header, unit row, data rows, and the titles, block lines and footnotes around them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from frigeos.base.errors import DataError
from frigeos.readers.blocks import Condition, conditions_in, starts_with_condition
from frigeos.readers.cells import Cell, Formula, is_bare_number, is_missing, number
from frigeos.readers.headings import PURE, Heading, is_derived, is_group, is_qualifier, recognize
from frigeos.readers.names import identify
from frigeos.readers.sheets import Row, Sheet

Columns = Mapping[str, str] | Sequence[str] | None

LABELS = ("fluid", "system", "phase")
_SUMMARY = re.compile(r"(grand |sub)?total|sum|mean|average|avg|min(imum)?|max(imum)?|count|aad|bias|mrd|std", re.I)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?|##+")


@dataclass
class Table:
    """Data rows under one header. `headings` are by column; `conditions` and `notes` have an entry for each row."""

    sheet: Sheet
    header: Row
    headings: dict[int, Heading]
    rows: list[Row] = field(default_factory=list)
    conditions: list[Mapping[str, Condition]] = field(default_factory=list)
    notes: list[Sequence[Row]] = field(default_factory=list)

    def has(self, *quantities: str) -> bool:
        """Whether there is a column of values for any of the quantities."""
        return any(h.quantity in quantities and not h.uncertainty for h in self.headings.values())


@dataclass
class Layout:
    """The tables of a sheet and all its other lines."""

    sheet: Sheet
    tables: list[Table]
    notes: list[Row]

    @property
    def title(self) -> str:
        """The first line, if it stands above the header and is no block line."""
        first = self.notes[0] if self.notes else None
        if first is None or first.number > self.tables[0].header.number or starts_with_condition(first):
            return ""
        return first.text.lstrip("# ")


def find_tables(sheet: Sheet, vocabulary: str, columns: Columns) -> Layout:
    """Walk down the sheet once."""
    layout = Layout(sheet, [], [])
    panels: list[Table] = []
    pending: list[Row] = []  # the lines since the last data row
    stated: list[dict[str, Condition]] = [{}]
    rows = list(sheet.rows)
    if columns is not None and not isinstance(columns, Mapping):
        rows = _with_header(rows, list(columns))
    for row in rows:
        under_header = panels and not panels[0].rows and not (pending and pending[-1].number > panels[0].header.number)
        if panels and _is_data(row, panels):
            if pending or not panels[0].rows:
                stated = _conditions(pending, panels, stated)
                above, pending = pending, []
            else:
                above = []
            row = _aligned(row, panels[0])
            for panel, conditions in zip(panels, stated, strict=True):
                panel.rows.append(row)
                panel.conditions.append(conditions)
                panel.notes.append(above)
        elif found := _panels(sheet, row, pending, vocabulary, columns):
            if panels and not panels[0].rows:  # what looked like a header was a title
                pending.insert(0, panels[0].header)
                layout.notes.append(panels[0].header)
            panels = found
            layout.tables += found
        elif under_header and (found := _panels(sheet, _with_units(panels[0], row), pending, vocabulary, columns)):
            panels = found
            layout.tables += found
        else:
            pending.append(row)
            layout.notes.append(row)
    layout.tables = [table for table in layout.tables if table.rows]
    layout.notes.sort(key=lambda row: row.number)
    if isinstance(columns, Mapping) and layout.tables:
        seen = {str(cell).casefold() for row in rows for cell in row.cells if isinstance(cell, str)}
        for name in columns:
            if str(name).casefold() not in seen:
                raise sheet.error(layout.tables[0].header.number, f"columns= names {name!r}, which is not a heading")
    return layout


def no_table(sheets: Sequence[Sheet], origin: str, vocabulary: str, example: Sequence[str]) -> DataError:
    """The reason why no table was found."""
    for sheet in sheets:
        for position, row in enumerate(sheet.rows):
            if sum(map(is_bare_number, row.cells)) >= 2:
                above = f"the line above is {sheet.rows[position - 1].text[:80]!r}" if position else "there is none"
                cause = f"found no header that names the columns ({above}); give columns={list(example)}, in file order"
                return sheet.error(row.number, cause)
        for row in sheet.rows:
            if _panels(sheet, row, [], vocabulary, None):
                return sheet.error(row.number, "the header has no rows of numbers under it")
    return DataError(f"{origin}: found no table of numbers with a header such as {','.join(example)}")


def _with_header(rows: list[Row], names: list[str]) -> list[Row]:
    """The rows with `names` in place of their headers, or before the first numbers where there is none."""
    first = next((i for i, row in enumerate(rows) if sum(map(is_bare_number, row.cells)) >= 2), 0)
    own = [row.cells for row in rows[:first] if len(row.cells) >= len(names) and "=" not in row.text][-2:]
    body = [row for row in rows if row.cells not in own]
    return [Row(rows[first].number if rows else 1, names, ",".join(names)), *body]


def _panels(sheet: Sheet, row: Row, above: list[Row], vocabulary: str, columns: Columns) -> list[Table]:
    """The tables that a header row starts: none if it is no header, several if they stand side by side."""
    renamed = {str(k).casefold(): v for k, v in columns.items()} if isinstance(columns, Mapping) else {}
    groups = above[-1].cells if above and row.spans is None and above[-1].number == row.number - 1 else ()
    headings, group, start = {}, "", 0
    for index, cell in enumerate(row.cells):
        if index < len(groups) and groups[index] != "":
            group, start = str(groups[index]), index
        wanted = isinstance(cell, str) and cell and not (start and len(group.split()) <= 2 and is_derived(group))
        if wanted and (heading := recognize(renamed.get(str(cell).casefold(), str(cell)), vocabulary)):
            headings[index] = heading
            spanned = start in headings and headings[start].quantity not in ("T", "p") and heading.quantity not in "Tp"
            if start and spanned and is_group(group):
                headings[index] = _in_group(heading, group, vocabulary)
    values = [h for h in headings.values() if h.quantity not in LABELS]
    if len({h.quantity for h in values}) < 2 or sum(map(is_bare_number, row.cells)) >= len(values):
        return []
    if row.spans is not None and 2 * len(headings) < len(row.cells):
        return []  # a sentence
    # A panel ends where its first heading comes again.
    first = next((h for h in values if h.quantity in "Tp"), values[0])
    starts = [index for index, heading in headings.items() if heading == first]
    lead = sum(index < starts[0] for index in headings)
    order = list(headings)
    cuts = [order.index(start) - lead for start in starts] + [len(order)]
    parts = [{index: headings[index] for index in order[a:b]} for a, b in pairwise(cuts)]
    if len({tuple(h.quantity for h in part.values()) for part in parts}) > 1:
        parts = [headings]
    return [Table(sheet, row, part) for part in parts]


def _in_group(heading: Heading, group: str, vocabulary: str) -> Heading:
    """A heading together with the phase or substance named above it, unless it names its own."""
    joined = recognize(f"{group} {heading.text}" if vocabulary == PURE else f"{heading.text} ({group})", vocabulary)
    own = (
        heading.phase
        or not re.fullmatch(r"\d?", heading.component)
        or (heading.quantity == "y" and not identify(group).known)
    )
    return heading if own or joined is None else replace(joined, text=heading.text)


def _with_units(table: Table, row: Row) -> Row:
    """The header joined with the row under it, if that row holds units; else an empty row."""
    cells = [str(cell) for cell in row.cells]
    if not any(cell.strip("-") and is_qualifier(cell) for cell in cells) or "=" in row.text:
        return Row(row.number, [])
    if row.spans is not None and len(cells) < len(table.header.cells):
        cells = [str(cell) for cell in _by_position(row, table.header) or cells]
    cells += [""] * (len(table.header.cells) - len(cells))
    joined = [
        f"{top} ({unit.strip('()[]')})" if unit else top for top, unit in zip(table.header.cells, cells, strict=False)
    ]
    return table.header._replace(cells=joined)


def _is_data(row: Row, panels: list[Table]) -> bool:
    first = str(next(cell for cell in row.cells if cell != ""))
    if (first.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(first)) or _SUMMARY.fullmatch(first.rstrip(":.")):
        return False
    columns = [i for panel in panels for i, h in panel.headings.items() if h.quantity not in LABELS]
    cells = [row.cells[i] for i in columns if i < len(row.cells) and not is_missing(row.cells[i])]
    numbers = sum(map(is_bare_number, cells))
    if numbers and numbers == len(cells):
        return True
    if not cells or _is_block_line(row, panels) or ("=" in row.text and row.spans is not None):
        return False
    # Damaged rows count as data, so that they are reported and not dropped.
    numeric = [isinstance(cell, Formula) or bool(re.match(r"[-+~<>]?\.?\d\S*( \S+)?$", str(cell))) for cell in cells]
    if row.spans is not None:
        return (sum(numeric) >= 2 and 2 * sum(numeric) >= len(cells)) or (
            is_bare_number(cells[0]) and len(row.cells) == len(panels[0].header.cells)
        )
    return sum(numeric) >= 2 or is_bare_number(cells[0]) or (numbers > 0 and len(cells) == len(columns))


def _is_block_line(row: Row, panels: list[Table]) -> bool:
    """Whether the row states a temperature or pressure, and is no data row with units or remarks in its cells."""
    valued = [i for i, heading in panels[0].headings.items() if heading.quantity not in LABELS and i < len(row.cells)]
    return bool(conditions_in(row)) and (
        row.spans is not None or sum(number(row.cells[i]) is not None for i in valued) < 2
    )


def _aligned(row: Row, table: Table) -> Row:
    """The row with a cell for each heading."""
    width, delimiter = len(table.header.cells), table.sheet.delimiter
    if delimiter and any(map(is_bare_number, row.cells[width:])):
        hint = "; if the commas are decimal marks, separate the columns with semicolons" if delimiter == "," else ""
        raise table.sheet.error(row.number, f"the row has {len(row.cells)} cells but the header has {width}{hint}")
    if len(row.cells) >= width:
        return row
    if row.spans is None:
        between = range(min(table.headings), len(row.cells))
        if delimiter == "\t" and any(table.header.cells[i] == "" and row.cells[i] != "" for i in between):
            raise table.sheet.error(
                row.number, "the values do not stand under their headings; use one tab between cells"
            )
        return row._replace(cells=[*row.cells, *[""] * (width - len(row.cells))])
    cells = _by_position(row, table.header)
    if cells is None:
        cause = f"the row has {len(row.cells)} values for {width} columns; write - where a value is missing"
        raise table.sheet.error(row.number, cause)
    return row._replace(cells=cells)


def _by_position(row: Row, header: Row) -> list[Cell] | None:
    """A short row's cells in their columns, if each stands under just one heading."""
    cells: list[Cell] = [""] * len(header.cells)
    for cell, (start, end) in zip(row.cells, row.spans or (), strict=True):
        under = [i for i, (left, right) in enumerate(header.spans or ()) if left < end and start < right]
        if len(under) != 1 or cells[under[0]] != "":
            return None
        cells[under[0]] = cell
    return cells if "  " in row.text or len(row.cells) < 2 or _is_padded(row) or _is_padded(header) else None


def _is_padded(row: Row) -> bool:
    spans = row.spans or ()
    return any(right[0] - left[1] > 1 for left, right in pairwise(spans))


def _conditions(lines: list[Row], panels: list[Table], old: list[dict[str, Condition]]) -> list[dict[str, Condition]]:
    """Each panel's temperature and pressure after these lines."""
    new = [dict(old[index] if len(old) == len(panels) else {}) for index in range(len(panels))]
    table = panels[0]
    stated = [conditions_in(line) for line in lines]
    for line, found in zip(lines, stated, strict=True):
        for quantity in ("T", "p"):
            own = [condition for name, condition in found if name == quantity]
            if len(own) == len(panels) or (len(own) == 1 and not table.rows):
                for index, conditions in enumerate(new):
                    conditions[quantity] = own[index % len(own)]
            elif own and not table.has(quantity):
                panel = _panel_under(line, panels) if len(own) == 1 else None
                if panel is None:
                    raise table.sheet.error(line.number, f"cannot tell which {quantity} belongs to which rows")
                new[panel][quantity] = own[0]
        if found or line.text.startswith("#"):
            continue
        worded = [i for i in table.headings if i < len(line.cells) and re.search(r"[^\W\d]", str(line.cells[i]))]
        if table.rows and line.spans is None and len(worded) == len(table.headings) > line.text.count(" ") / 3:
            raise table.sheet.error(line.number, f"{line.text[:60]!r} is neither data nor a header that is known")
        carried_over = old[0] and not any(stated) and not (table.has("T") and table.has("p"))
        if carried_over and re.search(r"\d", line.text) and "continued" not in line.text.lower():
            cause = f"cannot read the block line {line.text[:60]!r}; write it as T = 258.15 K, or start it with #"
            raise table.sheet.error(line.number, cause)
    return new


def _panel_under(line: Row, panels: list[Table]) -> int | None:
    column = next(index for index, cell in enumerate(line.cells) if cell != "")
    under = [i for i, panel in enumerate(panels) if min(panel.headings) <= column <= max(panel.headings)]
    return under[0] if under and line.spans is None else None
