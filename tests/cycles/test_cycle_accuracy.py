from scripts.validation.cycle_accuracy import BLENDS, PURE, deviations, misses


def test_cycles_agree_with_the_reference_equations():
    assert misses(deviations([*PURE, *BLENDS])) == []


def test_a_plain_cubic_misses_the_targets():
    assert "mean of capacity" in misses(deviations(["R32", "R717"], eos="SRK"))
