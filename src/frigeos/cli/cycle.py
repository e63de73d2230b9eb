"""The command `frigeos cycle`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from frigeos.base.errors import FrigeosError
from frigeos.cli import _cycle_options as shared
from frigeos.cli.frame import options
from frigeos.cli.frame.columns import Column, Table
from frigeos.cli.frame.naming import describe_model, make_fluid
from frigeos.cli.frame.output import chosen_format, emit
from frigeos.cycles.defaults import EFFICIENCY, SUPERHEAT

if TYPE_CHECKING:
    from frigeos.cycles.cycle import Cycle

_FIGURES = [
    Column("cop", "COP, cooling", format=".3f"),
    Column("cop_heating", "COP, heating", format=".3f"),
    Column("capacity", "Capacity, cooling"),
    Column("capacity_heating", "Capacity, heating", "capacity"),
    Column("cooling", "Refrigerating effect", "h"),
    Column("work", "Compressor work", "h"),
    Column("p_low", "Low pressure", "p"),
    Column("p_high", "High pressure", "p"),
    Column("pressure_ratio", "Pressure ratio", format=".3f"),
    Column("T_discharge", "Discharge temperature", "T"),
    Column("glide", "Glide"),
    Column("wet", "Wet compression"),
]
_PROPERTIES = ("T", "p", "h", "s", "rho", "q", "phase")


def command(
    fluids: Annotated[list[str], typer.Argument(metavar="FLUID", help=options.FLUID_HELP)],
    evap: shared.Evap,
    cond: shared.Cond = None,
    gas_cooler: shared.GasCooler = None,
    p_high: shared.HighPressure = None,
    superheat: shared.Superheat = SUPERHEAT,
    subcooling: shared.Subcooling = 0.0,
    efficiency: shared.Efficiency = EFFICIENCY,
    ihx: shared.Ihx = None,
    convention: shared.Convention = "dew",
    states: Annotated[bool, typer.Option("--states", help="Only the states, also as CSV or JSON.")] = False,
    plot: shared.Picture = None,
    chart: Annotated[str, typer.Option(metavar="KIND", help="The diagram of --plot, such as ph or Ts.")] = "ph",
    gwp_report: shared.Report = "AR4",
    basis: options.Basis = None,
    eos: options.Eos = None,
    alpha: options.Alpha = None,
    reference: options.Reference = None,
    units: options.Units = "metric",
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """A vapor-compression cycle, for one refrigerant or several side by side.

    Example: frigeos cycle R410A R454B --evap 0C --cond 45C --plot cycle.png
    """
    from frigeos.cycles.cycle import cycle

    chosen_format(format, output)
    conditions: dict[str, Any] = {"T_evap": evap, "T_cond": cond, "T_out": gas_cooler, "p_high": p_high, "ihx": ihx}
    conditions |= {"superheat": superheat, "subcooling": subcooling, "efficiency": efficiency, "convention": convention}
    substances = [make_fluid(text, basis, eos, alpha, reference) for text in fluids]
    try:
        results = [cycle(substance, **conditions) for substance in substances]
    except FrigeosError as error:
        raise FrigeosError(shared.in_options(str(error))) from None
    names = [text if " + " in each.name else each.name for text, each in zip(fluids, substances, strict=True)]
    data = {"fluid": names} | {column.name: [getattr(each, column.name) for each in results] for column in _FIGURES}
    data["gwp"] = [substance.gwp(gwp_report) for substance in substances]
    columns = [Column("fluid", "Refrigerant"), *_FIGURES, Column("gwp", f"GWP ({gwp_report.upper()})", format=".0f")]
    data["eos"], columns = [substance.eos for substance in substances], [*columns, Column("eos", "Model")]
    figures = Table(data, columns, shared.describe_conditions(conditions, units), sideways=True)
    if plot is not None:
        from frigeos.plot import cycles, style

        style.save(cycles.cycle(results, chart, units=units, ax=style.offscreen(style.CHART_SIZE)), plot)
    tables = [_states_table(names, results)] if states else [figures]
    if len(results) == 1 and not states:
        tables.append(_states_table(names, results))
    emit(*tables, units=units, format=format, output=output)


def _states_table(names: list[str], results: list["Cycle"]) -> Table:
    from frigeos.cycles.compression import distinct_states

    rows = [
        {"fluid": name, "number": number, "state": place} | {key: getattr(state, key) for key in _PROPERTIES}
        for name, result in zip(names, results, strict=True)
        for number, (place, state) in enumerate(distinct_states(result.states).items(), 1)
    ]
    columns = [Column("number", "No."), Column("state", "State"), *map(Column, _PROPERTIES)]
    if len(results) > 1:
        columns.insert(0, Column("fluid", "Refrigerant"))
    title = "; ".join(describe_model(result.fluid) for result in results)
    return Table({key: [row[key] for row in rows] for key in rows[0]}, columns, title)
