"""The command `check`."""

from frigeos.cli import _measured as measured
from frigeos.cli.frame import options
from frigeos.cli.frame.columns import Column, Table
from frigeos.cli.frame.messages import progress
from frigeos.cli.frame.output import chosen_format, emit

_COLUMNS = [
    Column("point_test", "Point test"),
    Column("aad_y", "AAD y", format=".4f"),
    Column("aad_p", "AAD p", unit="%", format=".2f"),
    Column("end_point_test", "End points"),
    Column("end_point_1", "Δp1", unit="%", format=".2f"),
    Column("end_point_2", "Δp2", unit="%", format=".2f"),
    Column("outlier_test", "Outliers"),
    Column("outlier_score", "Score", format=".1f"),
    Column("outlier_limit", "Limit", format=".1f"),
]


def command(
    files: measured.Files,
    components: measured.Components = None,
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
    """Test measured vapor-liquid equilibria for consistency.

    Try: frigeos check lab.csv --components R744 R152a
    """
    from frigeos.fitting.vle.checks import TESTS, check_vle
    from frigeos.fitting.vle.measurements import gather, natural_series

    is_readable = chosen_format(format, output) == "table"
    measured.refuse_to_overwrite(files, output)
    with measured.naming_options(), progress("Checking") as report:
        keywords = {"sheet": sheet, "basis": basis, "decimal": decimal, "encoding": encoding}
        data = gather(measured.read_files(files, components, file_units, rename, columns, **keywords), components)
        table = check_vle(data, progress=report)
    notes = []
    for series, row in zip(natural_series(data), table.itertuples(), strict=True):
        notes += [f"{series.label}: {row.note}."] if row.note else []
        notes += [f"{series.label}: outlier at {data.p[k] / 1e6:.5g} MPa, x1 = {data.x1[k]:.4g}." for k in row.outliers]
    notes += [f"{name}: passed by {criterion}; {source}." for name, (criterion, source) in TESTS.items()]
    title = " + ".join(f"{component.name} ({k})" for k, component in enumerate(data.components or (), 1))
    shown = [*measured.series_columns(table, units), *_COLUMNS]
    emit(Table(table, shown, title, notes if is_readable else ()), units=units, format=format, output=output)
