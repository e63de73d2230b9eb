"""The options and columns that `cycle` and `screen` share."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from frigeos.base.units import from_si
from frigeos.cli.frame import options
from frigeos.cli.frame.columns import Column

Evap = Annotated[float, options.quantity("T", "--evap", help="Evaporating temperature, as 0C; a bare number is K.")]
Cond = Annotated[float | None, options.quantity("T", "--cond", help="Condensing temperature, as 45C.")]
GasCooler = Annotated[
    float | None,
    options.quantity("T", "--gas-cooler", help="Outlet temperature of a transcritical cycle, in place of --cond."),
]
HighPressure = Annotated[
    float | None, options.quantity("p", "--p-high", help="Pressure of the gas cooler; by default the best one.")
]
Superheat = Annotated[float, options.quantity("superheat", "--superheat", help="From the dew point, as 5K.")]
Subcooling = Annotated[float, options.quantity("subcooling", "--subcooling", help="From the bubble point, as 3K.")]
Efficiency = Annotated[float, options.quantity("fraction", "--efficiency", help="Isentropic, as 0.7 or 70%.")]
Ihx = Annotated[
    float | None, options.quantity("fraction", "--ihx", help="Effectiveness of an internal heat exchanger.")
]
Convention = Annotated[
    Literal["dew", "mean"],
    typer.Option("--convention", case_sensitive=False, help="Whether --evap and --cond are dew or mid-glide values."),
]
Report = Annotated[str, typer.Option("--gwp-report", metavar="NAME", help="Source of the GWPs: AR4, AR5 or AR6.")]
Picture = Annotated[Path | None, options.file_to_write("--plot", help="Draw into this .png, .svg or .pdf file.")]

_OPTION_OF = {"T_evap": "--evap", "T_cond": "--cond", "T_out": "--gas-cooler", "p_high": "--p-high"}
_OPTION_OF |= {name: "--" + name.replace("_", "-") for name in ("max_gwp", "max_glide")}
_KEYWORD = re.compile(rf"(?<![^ (])(?<!limits of )(?:{'|'.join(_OPTION_OF)})\b")


def in_options(message: str) -> str:
    """A message of the library, with options for its keywords."""
    return _KEYWORD.sub(lambda found: _OPTION_OF[found[0]], message)


def describe_conditions(conditions: dict[str, Any], units: str) -> str:
    """Such as "evaporating at 0 °C, condensing at 45 °C (dew points), ..."."""

    def shown(name: str, quantity: str) -> str:
        unit = Column(name, quantity=quantity).shown_unit(units)
        return f"{round(from_si(conditions[name], unit, quantity), 6) + 0.0:g} {unit}"

    kind = "dew" if conditions["convention"] == "dew" else "mid-glide"
    parts = [f"Evaporating at {shown('T_evap', 'T')} ({kind})"]
    if conditions["T_out"] is None:
        parts += [f"condensing at {shown('T_cond', 'T')} ({kind})", f"subcooling {shown('subcooling', 'subcooling')}"]
    else:
        pressure = "the best pressure" if conditions["p_high"] is None else shown("p_high", "p")
        parts.append(f"gas cooler outlet at {shown('T_out', 'T')} and {pressure}")
    parts += [f"superheat {shown('superheat', 'superheat')}", f"isentropic efficiency {conditions['efficiency']:g}"]
    return ", ".join(parts) + (f", internal heat exchanger {conditions['ihx']:g}" if conditions["ihx"] else "")
