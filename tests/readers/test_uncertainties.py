"""Each way of writing an uncertainty gives the same standard one."""

import pytest
from readers.test_thermoml import data_set, report

from frigeos.readers import read_vle


@pytest.mark.parametrize(
    "cell", ["1250(30)", "1250.0(300)", "1.25(3)e3", "1.250(30)E+03", "1.25(3)×10^3", "12500(300)e-1", "1250 ± 30"]
)
def test_an_uncertainty_in_a_cell_is_scaled_like_its_number(file, cell):
    data = read_vle(file(f"T/K,p/kPa,x1,y1\n293.15,{cell},0.5,0.8"))
    assert (data.p[0], data.u_p[0]) == pytest.approx((1.25e6, 3e4))


@pytest.mark.parametrize(
    ("tag", "factors", "divisor"),
    [
        ("nStdUncertValue", True, 1),
        ("nCombStdUncertValue", True, 1),
        ("nExpandUncertValue", True, 2.5),
        ("nCombExpandUncertValue", True, 3),
        ("nExpandUncertValue", False, 2),
        ("nCombExpandUncertValue", False, 2),
    ],
)
def test_a_thermoml_uncertainty_is_divided_by_its_own_coverage_factor(file, tag, factors, divisor):
    stated = (
        "<CombinedUncertainty><nCombCoverageFactor>3</nCombCoverageFactor></CombinedUncertainty>"
        "<PropUncertainty><nCoverageFactor>2.5</nCoverageFactor></PropUncertainty>"
    )
    text = data_set("Vapor or sublimation pressure, kPa", "Liquid", [(0.2, 1500)])
    text = text.replace("nCombExpandUncertValue", tag).replace("</Property>", stated * factors + "</Property>")
    assert read_vle(file(report(text))).u_p[0] == pytest.approx(20 / divisor)
