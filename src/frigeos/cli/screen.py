"""The command `frigeos screen`."""

import sys
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from frigeos.base.errors import FrigeosError
from frigeos.base.files import replacing
from frigeos.cli import _cycle_options as shared
from frigeos.cli.frame import options
from frigeos.cli.frame.columns import Column, Table
from frigeos.cli.frame.messages import progress, say
from frigeos.cli.frame.naming import make_fluid
from frigeos.cli.frame.output import chosen_format, emit
from frigeos.cycles import defaults

if TYPE_CHECKING:
    import pandas as pd

_FAILURES_SHOWN = 3
_WIDE_GLIDE = 10.0  # K
_MARKS = {
    "pareto": ("P", "on the Pareto front"),
    "estimated": ("E", "rests on estimated binary parameters"),
    "wet": ("W", "wet compression"),
    "extrapolated": ("X", "outside the model's range"),
    "doubtful": ("D", "a second liquid under HEOS, or GEOS+ where it is off by over 2 %"),
}


def _window(flag: str, what: str, default: tuple[float, float]) -> Any:
    help = f"{what} relative to --like, or 'any'.  [default: {default[0]:g}:{default[1]:g}]"
    return typer.Option(flag, metavar="LOW:HIGH", help=help)


def command(
    components: Annotated[
        list[str] | None,
        typer.Argument(metavar="COMPONENT", help=f"By default {' '.join(defaults.COMPONENTS)}."),
    ] = None,
    size: Annotated[int, typer.Option(help="Most components in a blend.")] = 3,
    step: Annotated[float, options.quantity("fraction", "--step", help="Of mass fractions, as 0.05 or 5%.")] = 0.05,
    like: Annotated[str | None, typer.Option(metavar="FLUID", help="The refrigerant to replace.")] = None,
    max_gwp: Annotated[float | None, typer.Option(metavar="GWP", help="Highest GWP.")] = None,
    gwp_report: shared.Report = "AR4",
    max_glide: Annotated[float | None, options.quantity("glide", "--max-glide", help="Highest glide.")] = None,
    capacity: Annotated[str | None, _window("--capacity", "Capacity", defaults.CAPACITY_WINDOW)] = None,
    pressure: Annotated[str | None, _window("--pressure", "High pressure", defaults.PRESSURE_WINDOW)] = None,
    objectives: Annotated[str, typer.Option(metavar="A,B", help="Of the Pareto front.")] = ",".join(
        defaults.OBJECTIVES
    ),
    evap: shared.Evap = defaults.T_EVAP,
    cond: shared.Cond = None,
    gas_cooler: shared.GasCooler = None,
    p_high: shared.HighPressure = None,
    superheat: shared.Superheat = defaults.SUPERHEAT,
    subcooling: shared.Subcooling = 0.0,
    efficiency: shared.Efficiency = defaults.EFFICIENCY,
    ihx: shared.Ihx = None,
    convention: shared.Convention = "dew",
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Of a running Dask cluster.")] = None,
    checkpoint: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Keep finished chunks here, and resume from them.")
    ] = None,
    top: Annotated[int, typer.Option(min=0, help="Rows of the readable table; 0 for all. CSV and JSON hold all.")] = 20,
    plot: shared.Picture = None,
    basis: options.Basis = None,
    eos: options.Eos = None,
    alpha: options.Alpha = None,
    units: options.Units = "metric",
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Screen blends by their cycle, by default from 0 to 45 °C. Flammability and toxicity are not judged.

    Example: frigeos screen --like R410A --max-gwp 150 -o blends.csv --plot blends.png
    """
    from frigeos.cycles.screening.dispatch import dask_client
    from frigeos.cycles.screening.pareto import check_objectives
    from frigeos.cycles.screening.screen import screen

    format_used = chosen_format(format, output)
    if plot is not None:
        from frigeos.plot import screenings, style

        style.check_format(plot)
    if like is None and (capacity or pressure):
        raise FrigeosError("--capacity and --pressure need --like, the refrigerant to compare with")
    cond = defaults.T_COND if cond is None and gas_cooler is None and p_high is None else cond
    settings: dict[str, Any] = {"T_evap": evap, "T_cond": cond, "T_out": gas_cooler, "p_high": p_high, "ihx": ihx}
    settings |= {"superheat": superheat, "subcooling": subcooling, "efficiency": efficiency, "convention": convention}
    settings |= {"max_gwp": max_gwp, "gwp_report": gwp_report, "max_glide": max_glide, "eos": eos, "alpha": alpha}
    settings |= {
        "like": None if like is None else make_fluid(like, basis, eos, alpha),
        "relative_capacity": _read_window("--capacity", capacity, defaults.CAPACITY_WINDOW),
        "relative_pressure": _read_window("--pressure", pressure, defaults.PRESSURE_WINDOW),
        "objectives": check_objectives([name.strip() for name in objectives.split(",")]),
    }
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(dask_client(scheduler))
        if client is not None and not client.nthreads():
            say(f"waiting for workers to join {scheduler}")
        report = stack.enter_context(progress("Screening"))
        try:
            table = screen(
                components or None, size, step, executor=client, checkpoint=checkpoint, progress=report, **settings
            )
        except FrigeosError as error:
            raise FrigeosError(shared.in_options(str(error))) from None
    notes = [_summary(table, settings), table.attrs["note"].capitalize() + "."]
    if convention == "dew" and (table["glide"][table["pareto"]] > _WIDE_GLIDE).any():
        notes.append("Equal dew temperatures flatter a wide glide: try --max-glide or --convention mean.")
    title = shared.describe_conditions(settings, units)
    if format_used == "csv":
        _write_csv(table, output, notes)
    else:
        tables = _readable(table, top, title, notes) if format_used == "table" else [Table(table, notes=notes)]
        emit(*tables, units=units, format=format, output=output)
    if plot is not None and table["ok"].any():
        style.save(screenings.screening(table, ax=style.offscreen((9.0, 6.0))), plot)
    elif plot is not None:
        say(f"{plot} was not written, since there is nothing to plot")


def _write_csv(table: "pd.DataFrame", output: Path | None, notes: list[str]) -> None:
    """In pieces, since a million rows would take gigabytes as one text. No cell holds a user's own words."""
    with nullcontext(sys.stdout) if output is None or str(output) == "-" else replacing(output) as target:
        table.to_csv(target, index=False, lineterminator="\n")
    for note in notes:
        say(note)


def _read_window(flag: str, text: str | None, default: tuple[float, float]) -> tuple[float, float] | None:
    if text is None or text.lower() == "any":
        return None if text else default
    try:
        low, high = text.split(":")
        window = float(low or 0), float(high or "inf")
    except ValueError:
        window = 1.0, 0.0
    if not 0 <= window[0] <= window[1]:
        raise FrigeosError(f"{flag} takes a lowest and a highest ratio, such as 0.9:1.1, or 'any'; not {text!r}")
    return window


def _summary(table: "pd.DataFrame", settings: dict[str, Any]) -> str:
    kept, limits = int(table["ok"].sum()), []
    for name, text in (("max_gwp", "GWP up to {:g}"), ("max_glide", "glide up to {:g} K")):
        limits += [] if settings[name] is None else [text.format(settings[name])]
    for name in ("capacity", "pressure"):
        if settings["like"] and (window := settings[f"relative_{name}"]):
            limits.append(f"{name} {window[0]:g} to {window[1]:g} times that of {table.attrs['like']}")
    verdict = f"are within the limits ({'; '.join(limits)})" if limits else "have a cycle"
    return f"Of {table.attrs['candidates']:,} candidates, {kept:,} {verdict} and {len(table) - kept:,} fail."


def _readable(table: "pd.DataFrame", top: int, title: str, notes: list[str]) -> list[Table]:
    """The Pareto front first, and each part by falling COP."""
    kept, failed = table[table["ok"]], table[~table["ok"]]
    rows = kept.loc[kept["pareto"].sort_values(ascending=False, kind="stable").index[: top or None]]
    marks = ["".join(_MARKS[name][0] for name in _MARKS if getattr(row, name)) for row in rows.itertuples()]
    key = [f"{mark}: {meaning}." for name, (mark, meaning) in _MARKS.items() if rows[name].any()]
    columns = [
        Column("blend", "Blend, % by mass"),
        Column("gwp", "GWP", format=".0f"),
        Column("cop", "COP", format=".3f"),
    ]
    columns += [Column("capacity", "Capacity"), Column("p_high", "p high", "p")]
    if "relative_cop" in table:
        ratios = {"relative_cop": "COP", "relative_capacity": "Capacity"}
        columns += [Column(name, label, unit="ratio", format=".3f") for name, label in ratios.items()]
    columns += [Column("T_discharge", "Discharge", "T", format=".1f"), Column("glide", "Glide", format=".1f")]
    columns += [Column("eos", "Model"), Column("marks", "Marks"), Column("commercial", "Close to")]
    tables = [Table(rows.assign(marks=marks), columns, title, [" ".join(key)] if key else [])] if len(rows) else []
    if len(failed):
        first = failed.head(_FAILURES_SHOWN) if top else failed
        reasons = first.assign(reason=[shared.in_options(reason) for reason in first["reason"]])
        tables.append(Table(reasons, [Column("blend", "No cycle"), Column("reason", "Reason")]))
    if sum(len(shown.data) for shown in tables) < len(table):
        notes = [notes[0], "For all rows, give --top 0 or -o FILE.csv.", *notes[1:]]
    last = tables.pop() if tables else Table({})
    return [*tables, replace(last, notes=[*last.notes, *notes])]
