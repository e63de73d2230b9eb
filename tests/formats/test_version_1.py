"""Model files of format version 1 open with the numbers that they gave at the first release.

The files beside this one are never rewritten. A change that fails here needs a new format version.

release_0.1.0_numbers.json holds calls and what that release answered. Each state has one stable answer, with no second
liquid, so the numbers belong to the model and no correction of a solver should move them.
"""

import json
import math
from operator import attrgetter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import frigeos as fg

HERE = Path(__file__).parent


def read(name):
    return json.loads((HERE / name).read_text(encoding="utf-8"))


NUMBERS, CALLS = read("version_1_numbers.json"), read("release_0.1.0_numbers.json")


@pytest.fixture(params=["as released", "saved again"])
def load(request, tmp_path):
    def saved_again(path):
        fg.load(path).save(tmp_path / path.name)
        return fg.load(tmp_path / path.name)

    return saved_again if request.param == "saved again" else fg.load


def numbers(mixture, z):
    bubble, dew = mixture.bubble(z, T=270), mixture.dew(z, p=1.5e6)
    fluid = mixture.fluid(z, basis="mole")
    found = {"bubble p": bubble.p, "bubble y1": bubble.y[0], "dew T": dew.T, "dew x1": dew.x[0]}
    found |= {"critical T": mixture.critical_point(z).T, "M": fluid.M, "gwp": fluid.gwp("AR4")}
    for name, T, p in [("liquid", 250, 5e6), ("vapor", 330, 1e6), ("dense", 400, 12e6)]:
        state = fluid.state(T=T, p=p)
        found |= {f"{name} {key}": getattr(state, key) for key in ("rho", "h", "s", "cp", "w")}
    return {name: float(value) for name, value in found.items()}


@pytest.mark.parametrize("name", NUMBERS)
def test_a_saved_model_gives_the_same_numbers(name, load):
    mixture, stored = load(HERE / name), NUMBERS[name]
    assert numbers(mixture, stored["z"]) == pytest.approx(stored["numbers"], rel=1e-8)


@pytest.mark.parametrize("name", CALLS)
def test_a_saved_model_answers_as_its_release_did(name, load):
    mixture, z = load(HERE / name), CALLS[name]["z"]
    for case in CALLS[name]["cases"]:
        call, given = case["call"], case["given"]
        result = (
            mixture.fluid(z, basis="mole").state(**given) if call == "state" else getattr(mixture, call)(z, **given)
        )
        for key, value in case["found"].items():
            assert attrgetter(key)(result) == pytest.approx(value, rel=1e-8), f"{key} of {call} at {given}"


@pytest.mark.parametrize("name", [*NUMBERS, *CALLS])
def test_a_saved_model_opens_whole(name, load):
    mixture, saved = load(HERE / name), read(name)
    assert (mixture.eos, mixture.alpha) == (saved["eos"], saved["alpha"])
    assert isinstance(mixture.mixing, getattr(fg, saved["mixing"].pop("rule")))
    for key, value in saved["mixing"].items():
        np.testing.assert_array_equal(getattr(mixture.mixing, key), value, err_msg=key)
    for component, block in zip(mixture.components, saved["components"], strict=True):
        for key in ("name", "cas", "Tc", "pc", "omega", "Zc", "T_triple", "M"):
            assert getattr(component, key) == block[key], key
        for report in ("AR4", "AR5", "AR6"):
            np.testing.assert_equal(component.gwp(report), block["gwp"].get(report, math.nan), err_msg=report)
        constants = component.constants(mixture.eos, mixture.alpha)
        for key, value in block["constants"].items():
            np.testing.assert_array_equal(constants[key], value, err_msg=key)


def test_the_saved_model_of_madani_2008_gives_that_papers_points():
    table = pd.read_csv(Path(fg.__file__).parent / "examples" / "r744_r152a_calculated.csv")
    rows = table[(table["T/K"] == 298.84) & table["x1"].between(0.01, 0.99)]
    mixture = fg.load(HERE / "version_1_pr_wong_sandler.json")
    lines = [mixture.tie_lines(T=298.84, p=p * 1e6)[0] for p in rows["p/MPa"]]
    assert len(lines) > 5
    assert [line.x[0] for line in lines] == pytest.approx(rows["x1_calc"].tolist(), abs=4e-4)
    assert [line.y[0] for line in lines] == pytest.approx(rows["y1_calc"].tolist(), abs=4e-4)
