"""CoolPlot: the lines of a p-h chart, for a pure fluid and for a blend, and a state of each."""

import numpy as np
from coolplot import Fluid, PropertyDiagram, state_point
from coolplot.scene import Line

results = {}
for name in ("R290", "R32[0.4]&R134a[0.6]"):
    diagram = PropertyDiagram(name, "ph", units="SI", tp_limits="ACHP")
    diagram.set_lines("Q", values=[0, 0.5, 1])
    diagram.set_lines("T", values=[280, 330])
    for line in diagram.update_scene():
        if isinstance(line, Line):
            drawn = np.flatnonzero(np.isfinite(line.x))
            rising = drawn[np.argsort(line.y[drawn])]
            results[f"{name}, h of {line.id} at 3 bar"] = np.interp(np.log(3e5), np.log(line.y[rising]), line.x[rising])
    results[f"{name}, T"] = state_point(Fluid(name), "p", 8e5, "Q", 0.5)["T"]
