"""Ioniță, Feroiu and Geană (2014): R23."""

import frigeos as fg
from frigeos.report.formatting import Heading
from frigeos.reproduce import pure
from frigeos.reproduce.paper import Paper
from frigeos.reproduce.reference_grids import reference_points
from frigeos.reproduce.results import Results, Table, beside, given


def _covolumes(paper: Paper, r23: fg.Component) -> Table:
    printed = paper.table(6)["b"]
    fluids = [fg.Fluid(r23, eos) for eos in printed.index]
    ours = [1e3 * fluid.parameters().b / fluid.M for fluid in fluids]
    column = beside("b", Heading("b", unit="dm³/kg", format=".4f"), printed, ours, 5e-4)
    remarks = [
        "C1 agrees by construction, since our Zc comes from this value.",
        "GEOS3C's covolume is a small difference, Zc − B, so the last printed digit of Zc shows in it.",
        "The paper has no Table 5.",
    ]
    return Table("Table 6", "Covolumes", [given("eos", pure.EQUATION, printed.index), column], remarks)


def results(paper: Paper) -> Results:
    (r23,) = paper.components(geos3c=1)
    saturation, isotherms = reference_points(r23.name, "saturation"), reference_points(r23.name, "isotherms")
    yield from pure.ASSUMPTIONS
    yield (
        "The figures' isotherms and most isochores are our choice. The isobars are the paper's, and so is the isochore "
        "of 0.62 dm³/kg (1613 kg/m³). That lies so near the covolume that GEOS3C puts it far above 1000 bar. "
        "Isotherms and isochores end at that pressure, so Figures 10 and 11 show only its points."
    )

    yield pure.constants_table(paper.table(1), [pure.refit(r23)])
    remarks = {
        2: [
            "The paper has 41 points with the critical point, but does not list them. We assume 40 even steps and "
            "leave the critical point out. The paper's points seem to crowd toward it, where a cubic equation is "
            "poorest, which moves the averages of this table and the next.",
            "The paper's text swaps the liquid volumes of PR and C1; we follow its table.",
        ],
        3: [
            "The rows of SRK and PR were scrambled in our copy of the paper. We ordered them by the other rows, and "
            "one value is lost.",
            "The liquid's Joule-Thomson coefficient changes sign, so its average depends on the points next to zero.",
        ],
        4: [pure.isotherms_remark(isotherms, 575)],
    }
    for number, table in ((2, saturation), (3, saturation), (4, isotherms)):
        yield pure.deviation_table(number, paper.table(number), r23, table, remarks[number])
    yield _covolumes(paper, r23)

    both = ["GEOS3C", "GEOS3C*"]
    yield pure.diagram(1, "density", r23, "p-rho", ["GEOS3C"])
    yield pure.diagram(2, "density", r23, "p-rho", ["SRK"])
    yield pure.diagram(3, "enthalpy", r23, "ph", ["PR"])
    yield pure.diagram(4, "entropy", r23, "ps", ["GEOS3C"])
    yield pure.diagram(5, "speed of sound", r23, "pw", ["SRK"])
    yield pure.diagram(6, "isobaric heat capacity", r23, "p-cp", ["TBS"])
    yield pure.diagram(7, "compressibility factor on isobars", r23, "TZ", ["GEOS3C"], "isobars")
    for number, eos in enumerate(both, 8):
        yield pure.diagram(number, "heat capacity on isobars", r23, "T-cp", [eos], "isobars")
    yield pure.diagram(10, "pressure on isochores", r23, "pT", both, "isochores")
    yield pure.diagram(11, "entropy on isochores", r23, "Ts", both, "isochores")
