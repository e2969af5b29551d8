import hashlib
import re
from collections import Counter
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from hobbit_tui import Move, Sack, solve
from hobbit_tui.errors import IllegalMove
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.charms import CHARMS
from hobbit_tui.heist.halls.chart import HALLS
from hobbit_tui.heist.halls.route import doors, wares
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.maps import played_by
from hobbit_tui.heist.state import Buy, Enter
from hobbit_tui.ledger.tools import Use
from hobbit_tui.strategies import Focus, Sage
from tests.heists import any_step, at_pile, best_move, story, use_of, wander
from tests.support import loads

SEEDS = [f"sum-{number}" for number in range(25)]
"""Setting the tolls is most of the cost of a heist, and is remembered, so the tests of whole heists share these."""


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
        for depth in range(1, len(HALLS.depths) + 1)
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
        heist = wander(SEEDS[number], Random(number))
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

    heist = Halls("rules")
    refused(Enter(3), "no way 3")
    refused(Buy("rod"), "for sale")
    refused(Move(0), "Choose a way")
    heist = at_pile("rules", 1, CHARMS["rod"], CHARMS["mirror"], CHARMS["patch"])
    refused(Enter(1), "door first")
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


@pytest.mark.parametrize("rank", HALLS.ranks)
def test_perfect_play_always_pays_the_dragon_and_greed_never(rank):
    for number in range(15):
        (door,) = doors(f"dragon-{number}", rank, len(HALLS.depths))
        assert (door.toll.wise, door.toll.greedy) == (1, 0)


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
        heist, dice = Halls(SEEDS[seed]), Random(seed)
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


def test_no_ledger_is_offered_twice_in_a_heist_and_jackpots_change_sides():
    for seed in range(20):
        offered = [door.entry for depth in range(1, len(HALLS.depths)) for door in doors(SEEDS[seed], 1, depth)]
        assert len(set(offered)) == len(offered)
        assert "".join("J" if entry.has_jackpot else "-" for entry in offered) in ("J--JJ--JJ-", "-JJ--JJ--J")


def test_before_a_patch_the_sack_is_the_old_one():
    heist = at_pile("patch", 2, CHARMS["patch"])
    heist.do(Use("patch"))
    assert heist.stage.run.sack_after(0).capacity == heist.stage.door.lair.capacity < heist.stage.run.sack.capacity


def test_sage_walks_beside_the_thief_everywhere_but_in_the_dragons_lair():
    heist = played_by(Sage, SEEDS[0], 1)
    assert [bool(stage.sage()) for stage in heist.stages] == [True] * 5 + [False]
