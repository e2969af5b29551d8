import hashlib
import json
import re
import shlex
import sqlite3
from collections import Counter
from contextlib import closing
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from hobbit_tui import Move, Sack, solve
from hobbit_tui.errors import IllegalMove
from hobbit_tui.formats.heists import load_heist
from hobbit_tui.heist import words
from hobbit_tui.heist.charms import CHARMS
from hobbit_tui.heist.route import DEPTHS, RANKS, doors, wares
from hobbit_tui.heist.state import Buy, Enter, Heist, Use, played_by
from hobbit_tui.storage.history import History
from hobbit_tui.strategies import Focus, Sage
from tests.heists import any_step, at_pile, best_move, use_of, wander
from tests.support import FIXTURES, hobbit, hobbit_json, loads, refusal, write


def story(heist):
    return [(stage.run.piles, stage.run.sack, stage.used) for stage in heist.stages], heist.gold, heist.candles


def test_a_seed_gives_the_same_heist_for_ever():
    told = [
        (
            [
                ([(p.weight, p.value, p.name) for p in door.lair.ledger.piles], door.toll.share, door.pays)
                for door in doors(seed, rank, depth)
            ],
            [(charm.key, charm.price) for charm in wares(seed, rank, depth)],
        )
        for seed, rank in (("a", 1), ("2026-12-18", 2), ("Éowyn", 3))
        for depth in range(1, len(DEPTHS) + 1)
    ]
    dealt = [[pile.weight for pile in stage.run.piles] for stage in played_by(Sage, "a").done]
    assert hashlib.sha256(repr((told, dealt)).encode()).hexdigest()[:16] == "cea00a4efe92c60b"


def test_the_odds_on_a_door_are_those_of_every_order_of_its_cards():
    for door in doors("odds", 1, 1):
        ledger, paid = door.lair.ledger, Counter()
        deals = [order[: order.index(None)] for order in permutations([*ledger.piles, None])]
        deals = [deal for deal in deals if len(deal) >= ledger.safe]
        for deal in deals:
            best = solve(deal, ledger.capacity).sack.value
            for thief in ("wise", "greedy"):
                sack, pile = Sack(ledger.capacity), None
                for card in deal:
                    pile = ledger.dealt(card, pile)
                    sack = ledger.best_load(sack, pile) if thief == "wise" else ledger.loads(sack, pile)[0]
                paid[thief] += sack.value >= door.toll.share * best
        assert (door.toll.wise, door.toll.greedy) == tuple(
            Fraction(paid[key], len(deals)) for key in ("wise", "greedy")
        )


def test_every_lair_adds_up_whatever_charms_were_used():
    used = Counter()
    for number in range(25):
        heist = wander(f"sum-{number}", Random(number))
        for stage in heist.done:
            assert stage.account.share == stage.share
            assert stage.passed == (stage.run.gain >= stage.needed)
            assert all(each.error >= 0 for each in stage.account.decisions)
            assert all(each.pile.number in stage.used for each in stage.account.decisions if each.boost)
            used.update(charm.key for charm in stage.used.values())
        assert heist.candles == 3 - sum(not stage.passed for stage in heist.done)
        assert heist.won == (len(heist.done) == 6 and heist.candles > 0)
    assert set(used) == set(CHARMS)


@pytest.mark.parametrize("charm", CHARMS.values(), ids=CHARMS)
def test_a_move_with_a_charm_is_judged_against_every_legal_move(charm):
    heist = next(h for h in (at_pile(f"judge-{n}", 3, charm) for n in range(50)) if not h.cannot_use(charm))
    stage = heist.stage
    heist.do(use_of(heist, charm, Random(1)))
    sack, pile, ledger = stage.run.sack, stage.run.pile, stage.lair.ledger_at(3)
    offer = [*sack.rows, (pile, sack.capacity // pile.weight)]
    most = max(ledger.outlook(Sack(sack.capacity, rows), pile) for rows in loads(sack.capacity, offer))
    heist.do(sack.move_to([], pile))
    while heist.stage:
        heist.do(best_move(stage))
    assert stage.account.decisions[2].error == most - ledger.outlook(Sack(sack.capacity), pile) > 0


@pytest.mark.parametrize("seed", range(12))
def test_what_a_charm_says_comes_true(seed):
    def after(key):
        heist = at_pile(f"true-{seed}", 3, *filter(None, [CHARMS.get(key)]))
        stage, said = heist.stage, ""
        if key and heist.cannot_use(CHARMS[key]):
            return stage, None
        if key:
            heist.do(use_of(heist, CHARMS[key], Random(seed)))
            said = re.sub(r" \(.*\)", "", words.describe_charm(stage, 3))
        while heist.stage:
            heist.do(best_move(stage))
        return stage, said

    names = [pile.name for pile in after("")[0].run.piles]
    for key in CHARMS:
        stage, said = after(key)
        met = [pile.name for pile in stage.run.piles]
        if said is None:
            assert key in ("feather", "key") and stage.lair.ledger.safe > 3
        elif key == "patch":
            assert 0 <= stage.run.sack.capacity - stage.door.lair.capacity * Fraction(11, 10) < 1 and met == names
        elif key == "quill":
            assert said.removeprefix("Quill: the ").removesuffix(" will not come.") in {
                card.name for card in stage.lair.ledger.piles
            } - set(met)
        elif "door is not next" in said:
            assert len(met) > 3 and met == names
        else:
            assert said.endswith(f"next come the {met[3]}." if len(met) > 3 else "next is the door.")
            assert met == names or key not in ("lantern", "feather")
            assert key != "mirror" or met[3] == met[1]


def test_a_step_that_cannot_be_taken_changes_nothing():
    def refused(step, reason):
        before = story(heist), list(heist.steps), list(heist.charms)
        with pytest.raises(IllegalMove, match=reason):
            heist.do(step)
        assert (story(heist), heist.steps, heist.charms) == before

    heist = Heist("rules")
    refused(Enter(3), "no door 3")
    refused(Buy("rod"), "for sale")
    refused(Move(0), "Choose a door")
    heist = at_pile("rules", 1, CHARMS["rod"], CHARMS["mirror"], CHARMS["patch"])
    refused(Enter(1), "way out")
    refused(Use("key"), "carry no")
    refused(Use("mirror"), "No pile is behind")
    refused(Use("rod", 99), "needs one of the piles")
    heist.do(Use("patch"))
    refused(Use("rod", 1), "Only one charm")
    while heist.stage:
        heist.do(best_move(heist.stage))
    heist.gold = 99
    refused(Buy(heist.wares[0].key), "carry only 2")
    heist.charms, heist.gold = [], 1
    refused(Buy(heist.wares[0].key), "you have 1")
    heist.gold = 99
    heist.do(Buy(heist.wares[0].key))
    assert heist.gold == 99 - heist.wares[0].price
    refused(Buy(heist.wares[0].key), "only one")
    heist = played_by(Focus, "rules")
    refused(Enter(1), "is over")


@pytest.mark.parametrize("rank", RANKS)
def test_perfect_play_always_pays_the_dragon_and_greed_never(rank):
    for number in range(15):
        (door,) = doors(f"dragon-{number}", rank, len(DEPTHS))
        assert (door.toll.wise, door.toll.greedy) == (1, 0)


def test_a_heist_is_restored_after_any_step():
    heist, dice = Heist("saved"), Random(2)
    with closing(History()) as history:
        while not heist.over:
            heist.do(any_step(heist, dice))
            history.heists.save(heist)
            with closing(History()) as other:
                assert story(other.heists.latest(over=heist.over)) == story(heist)
        assert len(history.heists.entries()) == 1
    assert any(isinstance(step, Use) for step in heist.steps)


def test_two_games_that_carry_on_one_heist_both_keep_their_steps():
    with closing(History()) as one, closing(History()) as two:
        one.heists.save(ours := at_pile("fork", 1))
        theirs = two.heists.latest(over=False)
        for history, heist, count in ((one, ours, 0), (two, theirs, 1)):
            heist.do(Move(count))
            history.heists.save(heist)
        assert sorted(one.heists.load(entry).steps[1].take for entry in one.heists.entries()) == [0, 1]


def test_a_heist_does_not_count_once_another_try_has_scouted_it():
    with closing(History()) as history:
        history.heists.save(at_pile("scouted", 1))
        history.heists.save(played_by(Sage, "scouted"))
        first = history.heists.latest(over=False)
        while not first.over:
            first.do(best_move(first.stage) if first.stage else Enter(1))
        history.heists.save(first)
        assert first.repeat and not history.heists.counted()


def test_a_heist_that_was_never_begun_is_not_kept():
    assert "--continue" not in hobbit("heist", "--plain", typed="").stdout
    assert "no heist to continue" in refusal("heist", "--plain", "--continue")


@pytest.mark.parametrize("seed", ["-x", "it's $HOME", "two words"])
def test_the_line_to_share_opens_the_same_heist_and_names_a_strategy(seed):
    command, result = re.split(" [★✓✗·]{6} ", words.share_line(played_by(Focus, seed, 2)))
    again = hobbit("heist", "-s", "focus", "--json", *shlex.split(command)[2:])
    assert (json.loads(again.stdout)["seed"], json.loads(again.stdout)["rank"]) == (seed, 2)
    assert result.endswith("played by FOCUS")


@pytest.mark.parametrize("key", ["lantern", "feather"])
def test_seeing_a_card_never_costs_and_the_card_itself_is_luck(key):
    boosts = []
    for seed in range(40):
        heist = at_pile(f"seen-{seed}", 4, CHARMS[key])
        if heist.stage and not heist.cannot_use(CHARMS[key]):
            stage = heist.stage
            heist.do(Use(key))
            while heist.stage:
                heist.do(best_move(stage))
            boosts.append(stage.account.boost)
    assert min(boosts) == 0 < max(boosts)


def test_what_the_dragon_says_of_the_sack_is_true():
    heard = Counter()
    for seed in range(12):
        heist, dice = Heist(f"taunt-{seed}"), Random(seed)
        while not heist.over:
            heist.candles = 3
            if (stage := heist.stage) and (said := words.taunt(stage)):
                sack, pile = stage.run.sack, stage.run.pile
                if "add nothing" in said:
                    heard["nothing"] += 1
                    assert solve([pile], sack.capacity, sack.rows).value == sack.value
                if "Room for" in said:
                    heard["room"] += 1
                    assert f"Room for {sack.room}, and these weigh {pile.weight}" in said and pile.weight > sack.room
            heist.do(any_step(heist, dice))
    assert len(heard) == 2


def test_a_heist_file_of_format_1_and_a_history_of_version_3_open_whole(home):
    heist = load_heist(FIXTURES / "heist-1.json")
    assert words.share_line(heist) == "hobbit heist fixture ★★★★✗★ won as Pickpocket, 21 gold, played by A script"
    assert {charm.key for stage in heist.done for charm in stage.used.values()} == set(CHARMS) - {"key", "patch"}
    home.mkdir()
    with closing(sqlite3.connect(home / "history.sqlite3")) as old:
        old.executescript((FIXTURES / "history-3.sql").read_text("utf-8"))
    with closing(History()) as history:
        assert story(history.heists.latest(over=True)) == story(heist)
        assert history.heists.latest(over=False).stage.run.pile.number == 2
        assert history.puzzle_stars() == {"the-gap": 2}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data["steps"].pop(), "cut off"),
        (lambda data: data["steps"].insert(0, {"buy": "rod"}), "step 1"),
        (lambda data: data["steps"].insert(1, {"take": 999}), "step 2"),
        (lambda data: data["steps"].insert(1, 7), "step 2"),
        (lambda data: data.update(rank=9), "ranks are 1 to 3"),
        (lambda data: data.update(seed=[]), "seed"),
        (lambda data: data.update(format=2), "newer"),
    ],
)
def test_a_spoiled_heist_file_is_refused_with_the_cause(change, cause):
    data = json.loads((FIXTURES / "heist-1.json").read_text("utf-8"))
    change(data)
    assert cause in refusal("replay", write("spoiled.json", json.dumps(data)))


def test_a_strategy_plays_a_heist_which_exports_replays_and_reviews():
    played = hobbit_json("heist", "json", "-s", "sage", "--export", "h.json")
    assert played == hobbit_json("replay", "h.json") == hobbit_json("heist", "--review", "h.json")
    for lair in played["lairs"]:
        assert lair["passed"] == (Fraction(lair["gain"]) / Fraction(lair["optimum"]) >= Fraction(lair["toll"]))
    assert (played["won"], len(played["lairs"])) == (True, 6)
    assert f"won as Pickpocket, {played['gold']} gold" in hobbit("review", "h.json").stdout
    assert not hobbit_json("heist", "json", "-s", "focus")["won"]


def test_a_heist_is_played_in_plain_text_over_two_sittings():
    assert "no heist to continue" in refusal("heist", "--plain", "--continue")
    first = hobbit("heist", "plain", "--plain", typed="9\nbuy rod\n2\nhint\nuse rod\nhelp\na\nw\nq\n").stdout
    for said in ("no door 9", "for sale here", "no hints", "carry no", "use CHARM", "--plain --continue"):
        assert said in first
    rest = hobbit("heist", "--plain", "--continue", typed="1\nx\nw\n" * 60).stdout
    assert "Pile 2:" in rest and "Pile 1:" not in rest.split("Door 1")[0]
    assert "hobbit heist plain ✗✗✗··· lost as Pickpocket" in rest
    assert not hobbit_json("heist", "--review", "last")["won"]


def test_a_charm_is_bought_and_used_in_plain_text():
    seed = next(seed for seed in map(str, range(99)) if "rod" in {charm.key for charm in wares(seed, 1, 3)})
    heist = Heist(seed)
    while heist.depth < 3:
        heist.do(best_move(heist.stage) if heist.stage else Enter(2))
    with closing(History()) as history:
        history.heists.save(heist)
    heist.do(Enter(1))
    card = heist.stage.lair.ledger.ahead(heist.stage.run.pile)[0]
    said = hobbit("heist", "--plain", "--continue", typed=f"buy rod\n1\nuse rod\nuse rod {card.weight}\nw\n").stdout
    assert (
        "Name a pile" in said
        and f"Rod: next come the {card.name} ({card.weight}→{card.value})." in said
        and f"Pile 2: {card.name}" in said
    )


@pytest.mark.parametrize("args", [["-s", "sage", "--continue"], ["--json"], ["--review", "last", "-s", "sage"]])
def test_options_that_do_not_go_together_are_refused(args):
    assert hobbit("heist", *args).exit_code == 2


def test_no_ledger_is_offered_twice_in_a_heist_and_jackpots_change_sides():
    for seed in range(20):
        offered = [door.entry for depth in range(1, len(DEPTHS)) for door in doors(f"twice-{seed}", 1, depth)]
        assert len(set(offered)) == len(offered)
        assert "".join("J" if entry.has_jackpot else "-" for entry in offered) in ("J--JJ--JJ-", "-JJ--JJ--J")


def test_before_a_patch_the_sack_is_the_old_one():
    heist = at_pile("patch", 2, CHARMS["patch"])
    heist.do(Use("patch"))
    assert heist.stage.run.sack_after(0).capacity == heist.stage.door.lair.capacity < heist.stage.run.sack.capacity
