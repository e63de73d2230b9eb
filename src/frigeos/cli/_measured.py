"""What `fit` and `check` share: the options of `read_vle`, and its errors in the command line's words."""

import ast
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from frigeos.base.errors import FrigeosError
from frigeos.cli.frame.columns import Column

if TYPE_CHECKING:
    from frigeos.readers import VLEData

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV, text, xlsx or ThermoML, all of one binary.")]
Components = Annotated[
    tuple[str, str] | None, typer.Option(metavar="FIRST SECOND", help="Needed unless the file names its one system.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The worksheet to read.")]
FileUnits = Annotated[
    list[str] | None,
    typer.Option("--file-unit", metavar="p=MPa", help="The unit of T, p or x, if its heading has none."),
]
Rename = Annotated[list[str] | None, typer.Option(metavar="OLD=NEW", help="Another heading for a column of the file.")]
Columns = Annotated[
    str | None, typer.Option(metavar="T/K,p/MPa,x1,y1", help="A heading for each column; an empty one leaves it out.")
]
Basis = Annotated[Literal["mole", "mass"] | None, typer.Option(help="What x and y are, if the file does not say.")]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="The file's decimal mark: . or ,")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The code page of a text file, such as cp1252.")]

_FLAGS = {"units": "--file-unit", "uncertainties": "--uncertainty"}
_KEYWORDS = "components|sheet|units|columns|basis|decimal|encoding|uncertainties|temperature|mixing|alpha"
_ARGUMENT = re.compile(rf"(?<=\s)({_KEYWORDS})=(\{{.*?\}}|\[.*?\]|'[^']*'|\"[^\"]*\"|(?=[\s,]|$))")


def pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
    """Each NAME=VALUE of a repeated option."""
    found = {}
    for text in texts or ():
        name, equals, value = text.rpartition("=")
        if not (name and equals):
            raise FrigeosError(f"{flag} takes NAME=VALUE, not {text!r}")
        if name.strip() in found:
            raise FrigeosError(f"{flag} names {name.strip()} twice")
        found[name.strip()] = value.strip()
    return found


def read_files(
    files: list[Path],
    components: Any,
    file_units: list[str] | None,
    rename: list[str] | None,
    columns: str | None,
    **keywords: Any,
) -> list["VLEData"]:
    from frigeos.readers import read_vle

    if rename and columns:
        raise FrigeosError("give either --rename or --columns")
    headings = columns.split(",") if columns else pairs("--rename", rename) or None
    units = pairs("--file-unit", file_units)
    return [read_vle(path, components, units=units, columns=headings, **keywords) for path in files]


def refuse_to_overwrite(inputs: list[Path], *outputs: Path | None) -> None:
    taken = {path.resolve(): "is read by this command" for path in inputs}
    for path in filter(None, outputs):
        if reason := taken.get(path.resolve()):
            raise FrigeosError(f"cannot write {path}: it {reason}")
        taken[path.resolve()] = "is named for two outputs"


def _as_option(found: re.Match[str]) -> str:
    keyword, flag = found[1], _FLAGS.get(found[1], f"--{found[1]}")
    try:
        value = ast.literal_eval(found[2])
    except (SyntaxError, ValueError):
        return "--components FIRST SECOND" if keyword == "components" else flag
    if isinstance(value, dict):
        flag = "--rename" if keyword == "columns" else flag
        return " ".join(f"{flag} " + shlex.quote(f"{k}={'...' if v is ... else v}") for k, v in value.items())
    words = [value] if isinstance(value, str) else [",".join(value)] if keyword == "columns" else value
    return f"{flag} {shlex.join(map(str, words))}"


@contextmanager
def naming_options() -> Iterator[None]:
    """Let an error that names a Python argument name the option instead."""
    try:
        yield
    except FrigeosError as error:
        raise FrigeosError(_ARGUMENT.sub(_as_option, str(error))) from None


def series_columns(table: Any, units: str) -> list[Column]:
    """The columns that name an isotherm or isobar, and count its points."""
    isobar = [Column("p", unit="MPa" if units == "si" else None)] if "p" in table else []
    return [*isobar, Column("T"), Column("n", "N")]
