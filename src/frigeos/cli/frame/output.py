"""Writing a command's result, as a readable table, CSV or JSON."""

import csv
import io
import json
import shutil
import sys
from pathlib import Path
from typing import Any

from frigeos.base.errors import FrigeosError
from frigeos.base.files import write_text
from frigeos.cli.frame.columns import Table
from frigeos.cli.frame.layout import lay_out
from frigeos.cli.frame.messages import say
from frigeos.cli.frame.text import printable

_FORMAT_OF_SUFFIX = {".csv": "csv", ".json": "json"}
_NOT_TEXT = (".xlsx", ".xls", ".ods", ".png", ".pdf", ".svg", ".html", ".parquet")
_FORMULA_STARTS = ("=", "+", "-", "@")


def emit(*tables: Table, units: str = "metric", format: str | None = None, output: Path | None = None) -> None:
    """Write to the file `output`, whole or not at all, or else to stdout.

    A reader gets every table. CSV and JSON (a list with an object for each row) hold the first, and the notes of all
    go to stderr.
    """
    output = None if str(output) == "-" else output
    format = chosen_format(format, output)
    if format == "table":
        width = shutil.get_terminal_size().columns if output is None and sys.stdout.isatty() else None
        encoding = "utf-8" if output else sys.stdout.encoding or "utf-8"
        text = "\n".join(lay_out(table, units, width, encoding) for table in tables)
    else:
        text = _csv(tables[0]) if format == "csv" else _json(tables[0])
        for table in tables:
            for note in table.notes:
                say(note)
    if output is not None:
        write_text(output, text)
        return
    if format == "csv" and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # the same bytes as in a file, whatever the locale
    sys.stdout.write(text)


def chosen_format(format: str | None, output: Path | None) -> str:
    """The format that was asked for, or else the one that the suffix of the file implies."""
    suffix = output.suffix.lower() if output else ""
    if format is None and suffix in _NOT_TEXT:
        raise FrigeosError(f"cannot write a table as {suffix}; name a .csv, .json or .txt file")
    return format or _FORMAT_OF_SUFFIX.get(suffix, "table")


def _rows(table: Table) -> Any:
    return zip(*map(table.values, table.data), strict=True)


def _csv(table: Table) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(map(_spreadsheet_cell, row) for row in (list(table.data), *_rows(table)))
    return text.getvalue()


def _spreadsheet_cell(value: Any) -> Any:
    if isinstance(value, list | dict):
        return json.dumps(value)
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(_FORMULA_STARTS) + printable(value)


def _json(table: Table) -> str:
    rows = ["\n " + json.dumps(dict(zip(table.data, row, strict=True))) for row in _rows(table)]
    return f"[{','.join(rows)}\n]\n"
