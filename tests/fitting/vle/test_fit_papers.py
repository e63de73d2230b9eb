"""Against the papers' tables, and against refits of them by an independent program."""

import statistics
import warnings

import numpy as np
import pytest
from fitting.vle.synthetic import cui_2006, madani_2008, madani_2012

import frigeos as fg
from scripts.validation import fit_all_measured

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.FrigeosWarning")


@pytest.fixture(scope="module")
def fit():
    return fg.fit_vle(madani_2008(), objective="flash")


def test_madani_2008_is_fitted_as_well_as_by_a_local_refit(fit):
    refit = np.array([0.0396, 0.0058, 0.0348, 0.0222, 0.0196, 0.0261])
    assert list(fit.table["T"]) == [258.44, 278.25, 298.84, 308.37, 323.30, 343.20]
    assert list(fit.table["n"]) == [8, 8, 10, 12, 11, 9]
    assert (fit.table["objective"] <= 1.01 * refit).all()
    assert not fit.table["failed"].any()


def test_madani_2012_is_fitted_as_well_as_by_a_local_refit():
    refit = np.array([0.0498, 0.0426, 0.0158, 0.0189, 0.0150, 0.0367, 0.1201, 0.0637])
    assert (fg.fit_vle(madani_2012(), objective="flash").table["objective"] <= 1.01 * refit).all()


def test_the_local_refit_is_among_the_minima_found(fit):
    minima = fit.minima(258.44)
    assert minima["objective"][0] == pytest.approx(fit.table["objective"][0])
    assert minima["objective"][0] < 0.039
    assert np.isclose(minima["objective"], 0.0396, atol=1e-4).any()


def test_the_fit_of_all_isotherms_together_warns_at_the_users_line(fit):
    with pytest.warns(fg.FrigeosWarning, match="all isotherms together") as caught:
        together = fit.mixture()
    assert caught[0].filename == __file__
    assert fit.mixture() is together


def test_printed_parameters_give_the_printed_deviations():
    scored = fg.fit_vle(madani_2008(), mixing=fg.WongSandler(0.249, (-2211, 3343)), objective="flash")
    row = scored.table.iloc[2]
    assert row["objective"] == pytest.approx(0.0360, abs=2e-4)
    assert list(row[["bias_x", "mrd_x", "bias_y", "mrd_y"]]) == pytest.approx([-0.12, 0.36, -0.53, 0.69], abs=0.03)
    assert np.isnan(row["k12_se"])


def test_cui_is_fitted_about_as_well_as_by_a_refit():
    overall = fg.fit_vle(cui_2006(), eos="PRSV").overall
    print(f"aad_p {overall['aad_p']:.2f} %, aad_y {overall['aad_y']:.3f}")
    assert 0.8 < overall["aad_p"] < 1.0
    assert 0.013 < overall["aad_y"] < 0.0155


def test_the_point_test_fails_cui_and_passes_madani_2008():
    with warnings.catch_warnings(action="error", category=fg.FrigeosWarning):  # none about the test's own models
        cui = fg.check_vle(cui_2006())
    assert list(cui["point_test"]).count("failed") >= 9
    madani = fg.check_vle(madani_2008())
    assert madani["passed"].sum() >= 5
    assert madani["end_point_test"][0] == "failed"
    assert madani["end_point_2"][0] == pytest.approx(-4.3, abs=0.2)


def test_critical_points_from_the_data_lie_near_the_model(fit):
    table = fit.critical_points()
    assert list(table["T"]) == [308.37, 323.30, 343.20]
    assert np.allclose(table["x1"], table["x1_model"], atol=0.025)
    assert np.allclose(table["p"], table["p_model"], rtol=0.03)


@pytest.mark.parametrize("temperature", ["each", "constant", "linear"])
def test_the_critical_line_comes_from_the_supercritical_isotherms(fit, temperature):
    if temperature != "each":
        fit = fg.fit_vle(fit.data, objective="flash", temperature=temperature)
    data = fit.data.to_frame().query("T > 304.2")
    hot = fg.VLEData(data["T"], data["p"], data["x1"], data["y1"], fit.components)
    assert fit.critical_model().mixing == fg.fit_vle(hot, objective="flash", temperature="linear").mixture().mixing
    assert fit.critical_model().classify() == "I"


def test_the_critical_line_is_the_fits_own_if_the_supercritical_points_are_too_few():
    whole = madani_2008()
    rows = (whole.T < 280) | (np.arange(len(whole)) == np.flatnonzero((whole.T > 320) & (whole.x1 > 0.1))[0])
    data = fg.VLEData(whole.T[rows], whole.p[rows], whole.x1[rows], whole.y1[rows], whole.components)
    fit = fg.fit_vle(data, temperature="linear")
    assert len(fit.critical_points()) == 1
    assert fit.critical_model().mixing == fit.mixture().mixing


def test_a_share_of_all_measured_sets(outside_data):
    deviations = [fit.overall["aad_p"] for _, fit in fit_all_measured.fit_sets(outside_data, every=20)]
    assert len(deviations) >= 8
    assert statistics.median(deviations) < fit_all_measured.LIMIT
