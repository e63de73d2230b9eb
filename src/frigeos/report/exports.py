"""A fit's tables as CSV, xlsx and LaTeX. Text from a user stays text in each."""

import io
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from frigeos.base.errors import FrigeosError
from frigeos.base.files import PathLike, replacing
from frigeos.fitting.vle.fit import Correlation, plan_of
from frigeos.report.formatting import FRAMES, Heading, Shown, shown_tables

Frames = Mapping[str, pd.DataFrame]

_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_GREEK = {"α": r"\alpha", "τ": r"\tau", "Δ": r"\Delta "}
_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {"–": "--", "−": "$-$", "[": "{[}", "*": "{*}"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}"} | {letter: f"${name}$" for letter, name in _GREEK.items()}


def one_line(text: str) -> str:
    """Without the characters that XML or UTF-8 cannot hold."""
    return _CONTROL.sub(" ", text)


def describe(fit: Correlation) -> list[str]:
    """Lines that say what a file of tables is about."""
    lines = [fit.data.title, f"{plan_of(fit).label}: {plan_of(fit).description}", fit.data.source, *fit.warnings]
    return [one_line(line) for line in lines if line]


def _value(value: Any) -> Any:
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return one_line(value) if isinstance(value, str) else None if pd.isna(value) else value


def as_csv(frames: Frames, about: list[str]) -> bytes:
    """The first table."""

    def cell(value: Any) -> Any:
        value = _value(value)
        return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")) else value

    return next(iter(frames.values())).map(cell).to_csv(index=False, lineterminator="\n").encode()


def as_xlsx(frames: Frames, about: list[str]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, content = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    notes = pd.DataFrame({"About": [*about, "Units: K, Pa, J/mol, mole fractions; bias, mrd and aad_p in %"]})
    for name, frame in {**frames, "about": notes}.items():
        sheet = book.create_sheet(name)
        for row in (frame.columns, *frame.itertuples(index=False)):
            sheet.append([_value(value) for value in row])
        for cell in (cell for row in sheet for cell in row if isinstance(cell.value, str)):
            cell.data_type = "s"  # openpyxl takes a leading = for a formula
        for cell in sheet[1]:
            cell.font, sheet.column_dimensions[cell.column_letter].width = Font(bold=True), max(12, len(cell.value) + 2)
        sheet.freeze_panes = "A2"
    book.save(content)
    return content.getvalue()


def _latex_text(text: str) -> str:
    return one_line(text).translate(str.maketrans(_LATEX))


def _latex_heading(heading: Heading) -> str:
    symbol = re.sub("[a-z]{4,}", r"\\mathrm{\g<0>}", heading.symbol).translate(str.maketrans(_GREEK))
    return " ".join(filter(None, [_latex_text(heading.words), symbol and f"${symbol}$"]))


def _latex_table(table: Shown) -> list[str]:
    def line(cells: Any) -> str:
        return " & ".join(cells) + r" \\"

    units = [_latex_text(heading.unit) for heading in table.headings]
    return [
        r"\begin{longtable}{" + "".join("l" if is_text else "r" for is_text in table.is_text) + "}",
        rf"\caption{{{_latex_text(table.caption)}}} \\",
        r"\toprule",
        line(map(_latex_heading, table.headings)),
        *([line(units)] if any(units) else []),
        r"\midrule",
        r"\endhead",
        *(line(map(_latex_text, row)) for row in table.rows),
        r"\bottomrule",
        r"\end{longtable}",
        "",
    ]


def as_latex(frames: Frames, about: list[str]) -> bytes:
    lines = [*(f"% {_latex_text(line)}" for line in about), r"% Needs \usepackage{booktabs,longtable}.", ""]
    for name, frame in frames.items():
        lines += [line for table in shown_tables(name, frame) for line in _latex_table(table)]
    return "\n".join(lines).encode()


WRITERS: dict[str, Callable[[Frames, list[str]], bytes]] = {".csv": as_csv, ".xlsx": as_xlsx, ".tex": as_latex}


def check_suffix(path: PathLike) -> str:
    if (suffix := Path(path).suffix.lower()) not in WRITERS:
        raise FrigeosError(f"cannot tell the format of {path}; end its name in {', '.join(WRITERS)}")
    return suffix


def export_tables(fit: Correlation, path: PathLike, table: str | None) -> None:
    suffix = check_suffix(path)
    if table not in (None, *FRAMES):
        raise FrigeosError(f"unknown table {table!r}; choose from {', '.join(FRAMES)}")
    names = [table] if table else ["table"] if suffix == ".csv" else list(FRAMES)
    content = WRITERS[suffix]({name: FRAMES[name](fit) for name in names}, describe(fit))
    with replacing(path) as scratch:
        scratch.write_bytes(content)
