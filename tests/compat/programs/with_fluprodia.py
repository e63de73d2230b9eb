"""fluprodia: the isolines of a diagram, and one isentrope."""

import numpy as np
from fluprodia import FluidPropertyDiagram

diagram = FluidPropertyDiagram("R290")
diagram.set_isolines(
    T=np.array([280.0, 400.0]),
    p=np.array([5e5, 5e6]),
    Q=np.array([0.0, 1.0]),
    s=np.array([2400.0]),
    h=np.array([5e5]),
    vol=np.array([0.05]),
)
diagram.calc_isolines()
line = diagram.calc_individual_isoline(
    isoline_property="s",
    isoline_value=2400,
    starting_point_property="p",
    starting_point_value=5e5,
    ending_point_property="p",
    ending_point_value=2e6,
)
isobar, dew = diagram.pressure["isoline_data"][0], diagram.quality["isoline_data"][1]
results = {
    "isentrope": line["h"][-1],
    "isobar": np.interp(4e5, isobar["h"], isobar["s"]),
    "dew line": np.interp(300, dew["T"], dew["h"]),
}
