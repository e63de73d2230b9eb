import itertools
import warnings

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from plot.drawn import chart, legend, lines, svg

import frigeos as fg
from frigeos.plot import coordinates, diagram, overlay, style
from frigeos.plot.frame import CAPTIONS
from frigeos.plot.view import probe

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.EstimatedParameterWarning", "error::RuntimeWarning")

WIDE_BOILING = fg.Mixture(["R744", "R152a"], eos="PR", mixing=fg.VanDerWaals(0.01)).fluid([0.6, 0.4], basis="mole")


def fluid_of(name):
    return WIDE_BOILING if name == "wide" else fg.Fluid(name)


@pytest.mark.filterwarnings("ignore::frigeos.ExtrapolationWarning")
@pytest.mark.parametrize("name", ["R134a", "R454C", "wide"])
def test_each_line_of_a_ph_chart_keeps_its_value(name):
    """Lines are traced with other input pairs than the p-h that checks them."""
    fluid = fluid_of(name)
    ax = diagram(fluid, "ph", ax=chart())
    for held in ("T", "s", "rho", "q"):
        family = lines(ax, f"_{held} = ")
        assert len(family) >= 7
        for value, h, p in family:
            away = abs(p * 1e5 / fluid.critical.p - 1) > 0.02  # q is ill-conditioned at the critical point
            found = getattr(fluid.state(p=p[away] * 1e5, h=h[away] * 1e3), held)
            np.testing.assert_allclose(found, float(value), rtol=1e-4)


def test_lines_of_a_ts_chart_agree_with_the_reference_equation():
    PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI
    ax = diagram("R134a", "Ts", isobars=["2bar", "20bar"], ax=chart())
    for value, s, t in lines(ax, "_p = "):
        kept = (t > -60) & (t < 150)
        reference = PropsSI("T", "P", float(value), "S", s[kept] * 1e3, "R134a")
        assert kept.sum() > 50
        np.testing.assert_allclose(t[kept] + 273.15, reference, atol=1.5)


@pytest.mark.parametrize("name", ["R134a", "R454C"])
def test_an_isotherm_bends_on_the_dome_and_slopes_only_for_a_blend(name):
    fluid = fg.Fluid(name)
    [(_, h, p)] = lines(diagram(fluid, "ph", isotherms="10C", units="si", ax=chart()), "_T = ")
    ends = fluid.state(T=283.15, q=[0, 1])
    for corner in zip(ends.h, ends.p, strict=True):
        assert np.hypot(h / corner[0] - 1, p / corner[1] - 1).min() < 1e-4
    inside = p[(h > ends.h[0] + 100) & (h < ends.h[1] - 100) & (p < 2 * ends.p[0])]
    assert inside.max() / inside.min() == pytest.approx(ends.p[0] / ends.p[1], rel=0.01)
    assert (inside.max() / inside.min() > 1.1) == (name == "R454C")


@pytest.mark.parametrize("name", ["R744", "R407C", "wide"])
def test_the_dome_is_whole_and_passes_the_critical_point(name):
    fluid = fluid_of(name)
    ax = diagram(fluid, "T-rho", lines=False, units="si", ax=chart())
    [(_, rho, T)] = lines(ax, "Saturation")
    [(_, rho_c, Tc)] = lines(ax, "Critical point")
    assert (rho_c[0], Tc[0]) == (fluid.critical.rho, fluid.critical.T)
    assert (np.diff(rho) <= 0).all()
    assert -np.diff(rho).min() < 0.0125 * np.ptp(ax.get_xlim())
    envelope = fluid.envelope()
    assert T.max() == pytest.approx(envelope.cricondentherm.T, abs=0.05)
    upper = 0.8 * Tc < envelope.T
    np.testing.assert_allclose(np.interp(envelope.rho[upper], rho[::-1], T[::-1]), envelope.T[upper], atol=0.1)


@pytest.mark.parametrize("x", CAPTIONS)
def test_any_property_can_be_an_axis(x):
    fluid, y = fg.Fluid("R23", eos="PR"), "p" if x == "T" else "T"
    ax = diagram(fluid, (y, x), isochores=[100.0], isentropes=[], units="si", ax=style.offscreen())
    [(_, across, up)] = lines(ax, "_rho = ")
    np.testing.assert_allclose(across, getattr(fluid.state(T=across if x == "T" else up, rho=100.0), x), atol=1e-9)
    assert across.size > 30
    assert ax.get_xlim()[0] < getattr(fluid.state(T=280.0, q=1), x) < ax.get_xlim()[1]


def label_outlines(ax):
    ax.figure.draw_without_rendering()
    for text in ax.texts:
        if text.get_visible():
            angle = text.get_rotation()
            text.set_rotation(0)
            box = text.get_window_extent()
            text.set_rotation(angle)
            turn = Affine2D().rotate_deg_around(*ax.transAxes.transform(text.get_position()), angle)
            yield Path(turn.transform(box.corners()[[0, 1, 3, 2, 0]]))


@pytest.mark.parametrize(
    ("name", "kind"),
    [("R134a", "ph"), ("R717", "Ts"), ("R744", "ph"), ("water", "Ts"), ("helium", "ph"), ("R454C", "Ts")],
)
def test_labels_keep_clear_of_each_other_and_of_the_dome(name, kind):
    ax = diagram(name, kind, ax=chart())
    for size, least in ((style.CHART_SIZE, 0.75 * len(lines(ax, "_"))), ((6, 4.5), 12)):
        ax.figure.set_size_inches(size)
        outlines = list(label_outlines(ax))
        assert len(outlines) > least
        assert not any(a.intersects_path(b) for a, b in itertools.combinations(outlines, 2))
        dome = Path(ax.transData.transform(np.transpose(lines(ax, "Saturation")[0][1:])))
        assert not any(outline.intersects_path(dome, filled=False) for outline in outlines)
        assert all(ax.bbox.padded(1).contains(*corner) for outline in outlines for corner in outline.vertices)


def test_a_label_lies_on_the_line_that_it_names_after_a_zoom():
    fluid = fg.Fluid("R32")
    ax = diagram(fluid, "ph", isotherms=["-10C", "40C", "90C"], ax=chart())
    ax.set(xlim=(450, 650), ylim=(2, 40))
    ax.figure.draw_without_rendering()
    assert [text.get_text().strip() for text in ax.texts if text.get_visible()] == ["−10 °C", "+40 °C", "+90 °C"]
    for text, T in zip(ax.texts, (263.15, 313.15, 363.15), strict=True):
        h, p = (ax.transAxes + ax.transData.inverted()).transform(text.get_position())
        assert pytest.approx(T, abs=0.2) == fluid.state(p=p * 1e5, h=h * 1e3).T


def test_several_equations_each_draw_their_own_lines():
    names = ["SRK", "GEOS3C"]
    ax = diagram("R143a", "p-rho", eos=names, isotherms=[360.0], units="si", ax=chart())
    assert legend(ax) == names
    for name, (_, rho, p) in zip(names, lines(ax, "_T = "), strict=True):
        kept = (p > 1e4) & (p < 9e7)
        np.testing.assert_allclose(rho[kept], fg.Fluid("R143a", eos=name).state(T=360.0, p=p[kept]).rho, rtol=1e-6)


def test_units_change_the_picture_but_not_the_arguments():
    state = fg.Fluid("R134a").state(T=273.15, q=0)
    ax = diagram("R134a", "ph", units="IP", xlim=(1e5, "500kJ/kg"), ax=chart())
    assert ax.get_xlim() == pytest.approx((42.992, 214.96), rel=1e-4)
    assert np.ravel(coordinates(ax, state)) == pytest.approx([85.985, state.p / 6894.757], rel=1e-4)
    assert {" +40 °F ", " +100 °F "} <= {text.get_text() for text in ax.texts}
    ax = diagram("R134a", "ph", units={"p": "kPa", "h": "kJ/mol"}, lines=False, ax=chart())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Enthalpy [kJ/mol]", "Pressure [kPa]")
    assert overlay(ax, [state, state], "two").get_xydata()[1] == pytest.approx([20.406, state.p / 1e3], rel=1e-4)


def test_a_second_diagram_keeps_the_units_of_the_first():
    ax = diagram("R134a", "ph", units="ip", lines=False, ax=chart())
    diagram("R744", "ph", lines=False, ax=ax)
    assert [p[0] for _, _, p in lines(ax, "Critical point")] == pytest.approx([588.7, 1070.0], rel=1e-3)
    assert ax.get_ylim()[0] < 10 < 1070 < ax.get_ylim()[1]
    with pytest.raises(fg.FrigeosError, match="already"):
        diagram("R744", "Ts", ax=ax)


def test_tables_become_points_and_bring_their_lines():
    saturation = fg.PropertyTable(
        {"T": [250.0], "p": [1.2e5], "v_liquid_molar": [7.5e-5], "rho_vapor": [6.0], "v_vapor": [1 / 6]}, "saturation"
    )
    isobar = pd.DataFrame({"T": [300.0, 320.0, 340.0], "p": 1e5, "rho": [4.2, 3.9, 3.6]})
    ax = diagram("R134a", "TZ", data=[saturation, isobar], units="si", ax=chart())
    [(_, Z, T)] = lines(ax, "Reference data")
    assert T.tolist() == [250, 250, 300, 320, 340]
    assert Z[:3] == pytest.approx([0.00433, 0.98174, 0.97394], rel=1e-3)
    assert [value for value, _, _ in lines(ax, "_")] == ["p = 100000"]


def test_a_webbook_table_lies_on_the_dome(outside_data):
    table = fg.read_properties(outside_data / "formats" / "webbook" / "R134a_sat_K_MPa_mass.txt")
    ax = diagram("R134a", "Ts", data=table, ax=chart())
    (_, s, t), (_, s_dome, t_dome) = lines(ax, "Reference data")[0], lines(ax, "Saturation")[0]
    assert s.size == 2 * len(table)
    assert np.hypot((s[:, None] - s_dome) / 1.2, (t[:, None] - t_dome) / 200).min(axis=1).max() < 0.02


@pytest.mark.parametrize("x", ["h", "s", "u", "g"])
def test_points_with_another_zero_warn_or_are_aligned(x):
    pair = {"T": np.array([280.0, 300.0, 330.0]), "p": np.array([1e5, 2e6, 4e5])}
    table = fg.Fluid("R134a", reference="ASHRAE").state(**pair).to_frame()
    with pytest.warns(fg.FrigeosWarning, match="reference state is not IIR"):
        diagram("R134a", ("p", x), data=table, ax=chart())
    ax = diagram("R134a", ("p", x), data=table, align=True, units="si", ax=chart())
    np.testing.assert_allclose(lines(ax, "Reference data")[0][1], getattr(fg.Fluid("R134a").state(**pair), x))


def test_only_lines_that_were_asked_for_leave_the_range():
    with warnings.catch_warnings():
        warnings.simplefilter("error", fg.FrigeosWarning)
        ax = diagram("R744", "Ts", units="si", ax=chart())
    assert min(T.min() for _, _, T in lines(ax, "_")) == pytest.approx(216.592, abs=1e-3)
    with pytest.warns(fg.ExtrapolationWarning, match="outside the model's range"):
        ax = diagram("R744", "ph", eos="GEOS+", isotherms=[700.0], ax=chart())
    assert len(lines(ax, "_T = 700")) == 1
    with pytest.warns(fg.FrigeosWarning, match="no state with rho = 9000"):
        diagram("R744", "ph", isochores=[9000.0], ax=chart())


def test_a_fluid_without_heat_capacity_has_its_volumetric_diagrams():
    component = fg.Component("mine", Tc=380.0, pc=3.5e6, omega=0.3, M=0.114)
    ax = diagram(component, "T-rho", eos="PR", units="si", ax=chart())
    for value, rho, T in lines(ax, "_p = ")[1:4]:
        np.testing.assert_allclose(
            fg.Fluid(component, "PR").state(T=T[T < 700], rho=rho[T < 700]).p, float(value), 1e-4
        )
    assert len(lines(ax, "_p = ")) > 4
    with pytest.raises(fg.FrigeosError, match="cp0"):
        diagram(component, "ph", eos="PR", ax=chart())


def test_users_text_stays_text():
    odd = fg.Component(r"_a$\frac$ <b>", Tc=380.0, pc=3.5e6, omega=0.3, M=0.114, cp0=90.0)
    ax = diagram([odd, "R32"], "ph", eos="PR", data={"p": 1e6, "h": 3e5}, data_label="$5 or $6", ax=chart())
    picture = svg(ax)
    assert picture.count(r"_a$\frac$ &lt;b&gt;") == 2
    assert "$5 or $6" in picture


def test_matplotlib_settings_and_figures_stay_as_they_were():
    from matplotlib import pyplot

    pyplot.get_backend()
    settings, figures = dict(matplotlib.rcParams), pyplot.get_fignums()
    given = chart()
    assert diagram("R32", ax=given) is given
    with pytest.raises(fg.FrigeosError):
        diagram("R32", xlim=(2, 1))
    assert pyplot.get_fignums() == figures
    own = diagram("R32", lines=False).figure
    assert pyplot.get_fignums() == [*figures, own.number]
    pyplot.close(own)
    assert dict(matplotlib.rcParams) == settings


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"kind": "pp"}, "two different properties"),
        ({"kind": "px"}, "two different properties"),
        ({"isotherms": [-20]}, "without a unit is in K"),
        ({"isotherms": ["5bar"]}, "not a unit of temperature"),
        ({"isobars": [np.nan]}, "finite"),
        ({"isobars": np.arange(1, 999)}, "too many"),
        ({"qualities": [50]}, "between 0 and 1"),
        ({"units": "furlongs"}, "units must be"),
        ({"units": {"p": "K"}}, "not a unit of pressure"),
        ({"ylim": (0, 1e6)}, "logarithmic"),
        ({"ylim": 5}, "two values"),
        ({"xscale": "cubic"}, "'linear' or 'log'"),
        ({"kind": "Ts", "yscale": "log"}, "must be linear"),
        ({"data": {"T": [300.0]}}, "no h"),
        ({"data": {"p": [1, 2], "h": [1, 2, 3]}}, "differ in length"),
        ({"data": 5}, "points must be"),
        ({"eos": []}, "at least one"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(fg.FrigeosError, match=message):
        diagram("R32", **arguments, ax=chart())


def test_cleared_axes_forget_their_diagram():
    ax = diagram("R32", "ph", isotherms=[300.0], units="ip", ax=style.offscreen())
    ax.clear()
    diagram("R32", "Ts", lines=False, ax=ax)
    assert (ax.get_ylabel(), legend(ax)) == ("Temperature [°C]", ["Saturation", "Critical point"])


def test_probing_outside_the_range_is_quiet_without_touching_the_filters_of_other_threads(monkeypatch):
    fluid, inputs = fg.Fluid("R32"), {"T": [[300.0], [120.0]], "p": [1e5, 2e6]}
    with pytest.warns(fg.ExtrapolationWarning):
        expected = fluid.state(**inputs, errors="nan")
    with warnings.catch_warnings(action="error"), monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        found = probe(fluid, **inputs)
    np.testing.assert_array_equal(found.h, expected.h)
    with pytest.raises(fg.FrigeosError, match="give cp0="):
        probe(fg.Fluid(fg.Component("X", Tc=350.0, pc=4e6, omega=0.2, M=0.05), "PR"), p=1e5, h=4e5)
