"""Claims under the classic rules, promises, augmentation and advice. Each is true, and false when a little smaller."""

import json
from fractions import Fraction as F

import pytest

from hoard import Advice, BadInput, Knapsack, gain
from hoard.offline import optimum_in
from hoard.rules import game_named
from tests import samples
from verify import prove
from verify.cli import main
from verify.mixing import mix


def fits(held, item):
    return held if held.weight + item.weight > 1 else held.add(item)


def only_heavy(held, item):
    return fits(held, item) if 2 * item.weight > 1 else held


def choosy(held, item):
    return fits(held, item) if 2 * held.weight < 1 or item.density >= 2 else held


def densest(held, item):
    return held.add(item).evict(lambda x: x.density)


def dearest(held, item):
    return max(held, Knapsack(item), key=lambda k: k.value)


def fails_above_half(held, item):
    return held.add(item, 3) if 2 * item.weight > 1 else samples.by_cumulative_value(held, item)


def trims(held, item):
    """Goes through the heavy items that it has selected."""
    pool = held.add(item)
    heavy = pool.select(lambda x: x.weight > F(1, 3))
    if held.weight >= F(1, 2):
        return held
    return (
        Knapsack(max(heavy, key=lambda x: x.weight))
        if len(heavy) > 1 and heavy.weight > 1
        else pool.evict(lambda x: x.weight)
    )


CLASSIC = {"rules": "classic", "setting": "proportional"}
LIGHT = ["weight <= 1/8", "1 <= density <= 3"]
CLAIMS = [
    (fits, "3/2", CLASSIC | {"assume": "weight <= 1/3"}),
    (fits, "3", CLASSIC | {"assume": "weight >= 1/3"}),
    (fits, "3", CLASSIC | {"augmentation": "4/3"}),
    (fits, "10/9", CLASSIC | {"augmentation": "6/5", "assume": "value <= 1/4"}),
    (fits, "24/7", {"rules": "classic", "assume": LIGHT}),
    (Advice([fits, only_heavy]), "2", CLASSIC),
    (Advice([fits, only_heavy]), "4/3", CLASSIC | {"augmentation": "3/2"}),
    pytest.param(densest, "3/2", {"rules": "removal", "assume": "weight <= 1/3"}, marks=pytest.mark.slow),
    (dearest, "2", {"rules": "removal", "assume": "weight > 1/3"}),
    (samples.by_cumulative_value, "3/2", {"assume": "weight > 1/4"}),
    (samples.by_cumulative_value, "5/4", {"setting": "proportional", "assume": "weight <= 1/3"}),
    (trims, "2", {"rules": "removal", "setting": "proportional"}),
]


@pytest.mark.parametrize(("algorithm", "ratio", "game"), CLAIMS)
@pytest.mark.slow
def test_the_ratio_is_proved_and_a_smaller_one_refuted_within_the_promises(algorithm, ratio, game):
    assert prove(algorithm, ratio, length="all", **game)
    verdict = prove(algorithm, smaller := F(ratio) - F(1, 50), length="all", **game)
    played = game_named(verdict.rules, verdict.setting, verdict.assume, verdict.augmentation)
    assert verdict.verdict == "refuted" and played.admits(verdict.instance)
    assert optimum_in(played, verdict.instance).value > smaller * gain(algorithm, verdict.instance, verdict.rules)


@pytest.mark.parametrize(("algorithm", "ratio", "game"), [CLAIMS[i] for i in (0, 1, 2, 5, 8, 9)])
@pytest.mark.parametrize("length", [4, "all"])
def test_the_encoding_alone_proves_no_smaller_ratio(only_net, algorithm, ratio, game, length):
    only_net("world")
    assert not prove(algorithm, F(ratio) - F(1, 50), length=length, timeout=20, **game)


@pytest.mark.slow
def test_a_threshold_on_density_is_proved_level_by_level():
    game = {"rules": "classic", "assume": ["weight <= 1/20", "1 <= density <= 4"], "length": "all"}
    assert prove(choosy, 4, **game)
    assert len(prove(choosy, "3.9", **game).instance) >= 30


def test_the_exact_ratio_and_the_scope():
    verdict = prove(fits, length="all", assume="weight < 1/2", augmentation="6/5", **CLASSIC)
    assert verdict and verdict.ratio == "5/3"
    assert all(words in str(verdict) for words in ("weight < 1/2", "augmentation 6/5", "]0,5/6]", "no removal"))


def test_an_item_that_cannot_come_makes_no_move_illegal():
    assert prove(fails_above_half, 2, assume="weight <= 1/2", length="all")
    assert prove(fails_above_half, 2, assume="weight <= 0.501").verdict == "illegal"


def test_an_illegal_move_is_illegal_whatever_the_advice():
    assert prove(Advice([fits, dearest]), 10**6, assume="weight >= 1/4", **CLASSIC).verdict == "illegal"


def test_a_promised_value_fixes_the_unit():
    game = {"rules": "classic", "assume": ["1 <= value <= 5", "weight > 1/2"], "length": 3}
    assert prove(fits, 5, **game) and prove(fits, "4.9", **game).verdict == "refuted"


@pytest.mark.slow
def test_the_cases_of_an_advice():
    verdict = prove(Advice([fits, only_heavy]), 2, length="all", explain=True, **CLASSIC)
    assert verdict.cases[0][:2] == ("fits", "only_heavy") and "best gain" in str(verdict)


def test_mix_keeps_the_promises():
    found = mix(fits, only_heavy, length=3, assume="weight >= 1/3", **CLASSIC)
    assert found and found.verdict.assume == ("weight >= 1/3",)
    assert all(item.weight >= F(1, 3) for _, witness in found.witnesses for item in witness.items)
    with pytest.raises(BadInput, match="advice"):
        mix(Advice([fits, only_heavy]), **CLASSIC)


@pytest.mark.slow
def test_a_stored_proof_keeps_its_promises(tmp_path):
    file, name = tmp_path / "proof.json", "focus"
    game = ["--setting", "proportional", "--assume", "weight <= 1/3"]
    assert main([name, *game, "--ratio", "4/3", "--length", "all", "--proof", str(file)]) == 0
    document = json.loads(file.read_text())
    assert (document["format"], document["assume"]) == (2, ["weight <= 1/3"])
    asked = [[], ["--assume", "weight < 1/4"], ["--assume", "weight <= 1/2"], ["--rules", "unbounded-removal"]]
    assert [main(["check", str(file), *flags]) for flags in asked] == [0, 0, 1, 1]
    for changes, code in ({"assume": ["weight <= 1/2"]}, 1), ({"assume": []}, 1), ({"format": 1}, 2):
        file.write_text(json.dumps(document | changes))
        assert main(["check", str(file)]) == code


@pytest.mark.slow
def test_mix_for_each_value(capsys):
    flags = ["--length", "2", "--assume", "weight <= b", "--vary", "b=1/2,1", "--json"]
    assert main(["mix", "a1", "a2", *flags]) == 0
    points = json.loads(capsys.readouterr().out)["points"]
    assert [(each["parameters"], each["assume"]) for each in points] == [
        ({"b": b}, [f"weight <= {b}"]) for b in ("1/2", "1")
    ]


def test_the_ratio_one_is_not_tight_where_the_larger_knapsack_always_gains_more():
    game = {"setting": "proportional", "length": 2, "augmentation": 2}
    assert prove("focus", 1, **game).tight is False and prove("focus", **game, worst=True).worst.upper != "1"


@pytest.mark.slow
def test_a_ratio_below_one_is_claimed_stored_and_drawn_only_with_augmentation(tmp_path, capsys):
    file, claim = str(tmp_path / "proof.json"), ["simple", "--length", "2", "--ratio", "3/4"]
    assert main([*claim, "--augmentation", "2", "--proof", file, "--plot", str(tmp_path / "low.svg")]) == 0
    assert main(["check", file, "--ratio", "3/4"]) == 0
    assert main(["check", file, "--ratio", "1/2", "--augmentation", "2"]) == 1
    assert main([*claim, "--augmentation", "R", "--vary", "R=5/4,2"]) == 1
    assert main(claim) == main(["check", file, "--augmentation", ""]) == 2
    assert "needs a number" in capsys.readouterr().err
