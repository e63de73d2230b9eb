"""The command `fit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from frigeos.base.errors import FrigeosError
from frigeos.base.units import parse
from frigeos.cli import _measured as measured
from frigeos.cli.frame import options
from frigeos.cli.frame.columns import Column, Table
from frigeos.cli.frame.messages import progress, say
from frigeos.cli.frame.output import chosen_format, emit

if TYPE_CHECKING:
    from frigeos.api.fit_vle import VLEFit

_DEVIATIONS = [
    Column("objective", "Objective", format=".4g"),
    *(Column(f"{kind.lower()}_{u}", f"{kind} {u}", unit="%", format=".2f") for u in "xy" for kind in ("Bias", "MRD")),
    Column("aad_p", "AAD p", unit="%", format=".2f"),
    Column("aad_y", "AAD y", format=".4f"),
    Column("failed", "Failed"),
]


def _option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


def command(
    files: measured.Files,
    components: measured.Components = None,
    eos: options.Eos = None,
    alpha: options.Alpha = None,
    mixing: Annotated[str | None, _option("RULE", "WS (Wong-Sandler, the default) or vdW.")] = None,
    objective: Annotated[str, _option("NAME", "bubble, flash, y or likelihood.")] = "bubble",
    temperature: Annotated[str | None, _option("FORM", "each (the default for isotherms), constant or linear.")] = None,
    fix: Annotated[list[str] | None, _option("k12=0.25", "Hold a parameter; tau12 and tau21 are in J/mol.")] = None,
    free: Annotated[list[str] | None, _option("NAME", "Also fit alpha12, l12 or a parameter of --model.")] = None,
    model: Annotated[Path | None, _option("FILE", "Score this saved model on the data.")] = None,
    refit_alpha: Annotated[
        bool, typer.Option("--refit-alpha", help="First adjust the alpha functions to the pure end points.")
    ] = False,
    uncertainty: Annotated[list[str] | None, _option("p=0.4kPa", "Standard uncertainty of T, p, x or y.")] = None,
    report: Annotated[Path | None, options.file_to_write(help="Write a report as one HTML file.")] = None,
    title: Annotated[str | None, _option("TEXT", "The report's title, in place of the file's.")] = None,
    export: Annotated[Path | None, options.file_to_write(help="Write the tables as .xlsx, .tex or .csv.")] = None,
    save: Annotated[Path | None, options.file_to_write(help="Write the model of all the data as JSON.")] = None,
    save_at: Annotated[float | None, options.quantity("T", help="Save the model of this isotherm instead.")] = None,
    points: Annotated[bool, typer.Option("--points", help="Print measured beside calculated points.")] = False,
    sheet: measured.Sheet = None,
    file_units: measured.FileUnits = None,
    rename: measured.Rename = None,
    columns: measured.Columns = None,
    basis: measured.Basis = None,
    decimal: measured.Decimal = None,
    encoding: measured.Encoding = None,
    units: options.Units = "si",
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Fit a mixing rule to measured vapor-liquid equilibria.

    Without --eos, the equation is PR with Mathias-Copeman. Try: frigeos fit lab.csv --components R744 R152a
    """
    from frigeos.api.fit_vle import fit_vle
    from frigeos.fitting.vle.fit import across_temperatures
    from frigeos.report.exports import check_suffix
    from frigeos.substances.fluid_and_mixture import load

    chosen_format(format, output)
    measured.refuse_to_overwrite([*files, *filter(None, [model])], report, export, save, output)
    if export:
        check_suffix(export)
    if (save_at is not None and not save) or (title is not None and not report):
        raise FrigeosError("--title needs --report" if title is not None and not report else "--save-at needs --save")
    scored = load(model) if model else None
    with measured.naming_options(), progress("Fitting") as advance:
        keywords = {"sheet": sheet, "basis": basis, "decimal": decimal, "encoding": encoding}
        pair = components or (scored and scored.components)
        fit = fit_vle(
            measured.read_files(files, pair, file_units, rename, columns, **keywords),
            *(eos, alpha, mixing, objective, temperature),
            components=None if scored else components,
            fixed={name: _number(name, text) for name, text in measured.pairs("--fix", fix).items()},
            free=free,
            model=scored,
            refit_alpha=refit_alpha,
            uncertainties={
                n: _uncertainty(n, text) for n, text in measured.pairs("--uncertainty", uncertainty).items()
            },
            progress=advance,
        )
    if save:
        fit.save(save, save_at)
        if save_at is None and fit.temperature == "each" and len(fit.table) > 1:
            whole = across_temperatures(fit)
            say(f"{save} holds one fit of all isotherms, with an AAD of {whole.overall['aad_p']:.2f} % in p")
    emit(*(_point_tables(fit, units) if points else _tables(fit, units)), units=units, format=format, output=output)
    if export:
        fit.export(export)
    if report:
        fit.report(report, title=title)


def _number(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise FrigeosError(f"{name} must be a plain number, not {text!r}") from None


def _uncertainty(name: str, text: str) -> float:
    quantity = {"T": "temperature_difference", "p": "pressure"}.get(name)
    return parse(text, quantity) if quantity else _number(name, text)


def _title(fit: "VLEFit") -> str:
    from frigeos.fitting.vle.fit import plan_of

    return f"{fit.components[0].name} (1) + {fit.components[1].name} (2): {plan_of(fit).description}"


def _tables(fit: "VLEFit", units: str) -> list[Table]:
    table, shown = fit.table, []
    for name in (name for name in table if f"{name}_se" in table):
        look: dict[str, Any] = {"unit": "J/mol", "format": ".0f"} if "tau" in name else {"format": ".4f"}
        shown += [Column(name, **look), Column(f"{name}_se", "s.e.", **look)]
    keys = measured.series_columns(table, units)
    tables = [Table(table, [*keys, *shown], _title(fit)), Table(table, [*keys, *_DEVIATIONS])]
    if fit.temperature == "linear":
        columns = [Column("parameter", "At 298.15 K"), Column("value", "Value"), Column("se", "s.e.")]
        tables.append(Table(fit.parameters, [*columns, Column("status", "Status")]))
    return tables


def _point_tables(fit: "VLEFit", units: str) -> list[Table]:
    pressures = [Column(name, quantity="p", unit="MPa" if units == "si" else None) for name in ("p", "p_calc")]
    fractions = [Column(name, format=".4f") for name in ("x1", "x1_calc", "y1", "y1_calc")]
    return [Table(fit.points, [Column("T"), *pressures, *fractions, Column("failed")], _title(fit))]
