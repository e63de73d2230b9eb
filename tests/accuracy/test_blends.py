"""Named blends under the default model."""

import numpy as np
import pytest

import frigeos as fg
from frigeos.database import all_blends

pytestmark = pytest.mark.filterwarnings(
    "ignore::frigeos.EstimatedParameterWarning", "ignore::frigeos.ExtrapolationWarning"
)


def test_saturation_agrees_with_coolprop():
    pytest.importorskip("CoolProp")
    from scripts.validation.accuracy_tables.mixtures import blend_deviations

    deviations = blend_deviations("GEOS+")
    assert len(deviations) >= 100
    assert (deviations.mean(skipna=False) <= 0.5).all(), deviations.mean()


@pytest.mark.parametrize("eos", ["HEOS", "GEOS+", "PR"])
def test_no_blend_has_a_second_liquid_above_seven_tenths_of_its_critical_temperature(eos):
    for blend in all_blends():
        fluid = fg.Fluid(blend.name, eos=eos)
        T = np.linspace(0.7, 0.995, 12)[:, None] * fluid.critical.T
        assert fluid.state(T=T, q=[0, 0.5, 1], errors="nan").ok.all(), blend.name
        assert fluid.state(T=T, p=2 * fluid.critical.p, errors="nan").ok.all(), blend.name


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["R404A", "R407C", "R410A", "R448A", "R449A", "R452B", "R454B", "R455A", "R513A"])
def test_common_blends_rest_on_fitted_pairs(name):
    assert not fg.Fluid(name, "GEOS+").mixture.pairs().estimated.any()
