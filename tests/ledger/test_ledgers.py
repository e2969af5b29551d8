import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hobbit_tui import BadFile, Ledger, LedgerLair, Move, Pile, Run, Sack, load_lair, load_strategy, run, share
from hobbit_tui.formats.levels import save_level
from hobbit_tui.formats.replays import load_replay, replay_text, save_replay
from hobbit_tui.game.decisions import account
from hobbit_tui.game.loop import Racer, mean
from hobbit_tui.game.odds import exact_share
from hobbit_tui.game.race import Replay
from hobbit_tui.game.score import Score
from hobbit_tui.ledger.reasons import compare
from hobbit_tui.strategies import BUILT_IN, Focus, RandChoice, Repack, Sage
from tests.support import (
    FIXTURES,
    SHARED,
    at_random,
    brute_force,
    hobbit,
    hobbit_json,
    loads,
    needs_shared,
    refusal,
    write,
)
from tests.test_strategies import thief

PILES = [Pile(4, 2, "Silver coins"), Pile(50, 35, "Gold bars"), Pile(64, 80, "Great jewel")]
ESCAPE = LedgerLair(Ledger(PILES, 100, 3))


def ledger_file(piles=((4, 2), (50, 35), (64, 80)), head='deal = "shuffled"\nsafe = 1', capacity=100):
    rows = "".join(f"[[piles]]\nweight = {weight}\nvalue = {value}\n" for weight, value in piles)
    return write("ledger.toml", f"format = 2\ncapacity = {capacity}\n{head}\n{rows}")


@st.composite
def ledgers(draw, most=4):
    """With twins, worthless piles, piles too heavy to lift, and fractions."""
    unit = draw(st.sampled_from((1, Fraction(2, 7))))
    piles = draw(st.lists(st.tuples(st.integers(3, 13), st.integers(0, 20)), min_size=1, max_size=most))
    safe, deal = draw(st.integers(1, len(piles))), draw(st.sampled_from(("shuffled", "dragon")))
    return Ledger([Pile(weight * unit, value * unit) for weight, value in piles], 12 * unit, safe, deal)


def every_legal_move(ledger, sack, met, left):
    """The best share, knowing nothing of loads or of the solver."""
    shares = []
    for card in left:
        pile = Pile(card.weight, card.value, "", len(met) + 1)
        sacks = (Sack(ledger.capacity, rows) for rows in loads(ledger.capacity, [*sack.rows, (pile, 99)]))
        rest = [other for other in left if other is not card]
        shares.append(max(every_legal_move(ledger, each, [*met, pile], rest) for each in sacks))
    if len(met) >= ledger.safe:
        shares.append(share(brute_force(ledger.capacity, met), sack.value))
    return min(shares) if ledger.deal == "dragon" else mean(shares)


def played_out(ledger, strategy):
    """The strategy's share in every deal, by the game loop, each with its chance."""
    lair, size = LedgerLair(Ledger(ledger.piles, ledger.capacity, ledger.safe)), len(ledger.piles)
    for length in range(ledger.safe, size + 1):
        deals = list(permutations(range(1, size + 1), length))
        for deal in deals:
            walked = Racer.start(lair, strategy, None, " ".join(map(str, deal))).advance()
            chance = Fraction(1, len(deals) * (size - ledger.safe + 1))
            yield share(brute_force(ledger.capacity, walked.piles), walked.gain), chance


@given(ledgers())
def test_sage_equals_a_search_of_every_legal_move(ledger):
    assert ledger.par == every_legal_move(ledger, Sack(ledger.capacity), [], ledger.piles)


@given(ledgers(), st.sampled_from([Focus, Repack, Sage]), st.booleans())
def test_the_odds_are_what_playing_every_deal_gives(ledger, strategy, disguised):
    if strategy is Sage:
        ledger = Ledger(ledger.piles, ledger.capacity, ledger.safe)
    results = list(played_out(ledger, strategy))
    expected = min(results)[0] if ledger.deal == "dragon" else sum(part * chance for part, chance in results)
    assert exact_share(ledger, type("Unknown", (strategy,), {}) if disguised else strategy) == expected


@given(ledgers(5), st.integers())
def test_share_is_par_plus_luck_less_error(ledger, seed):
    lair = LedgerLair(ledger)
    walked = at_random(lair, Random(seed), lair.toss(Random(seed)))
    result = account(walked)
    assert result.par + result.luck - result.error == share(brute_force(ledger.capacity, walked.piles), walked.gain)
    assert all(each.error >= 0 and each.lesson for each in result.decisions)
    assert ledger.deal == "shuffled" or result.luck == 0


@given(ledgers(5), st.integers())
def test_sage_gives_up_nothing_and_so_earns_three_stars_whatever_the_deal(ledger, seed):
    walked = run(LedgerLair(ledger), Sage, seed)
    assert account(walked).error == 0 and Score(Replay(walked.lair, [walked])).stars == 3


@pytest.mark.parametrize("strategy", BUILT_IN.values())
def test_no_strategy_can_tell_two_deals_apart_before_they_differ(strategy):
    lair = LedgerLair(Ledger([*PILES, Pile(30, 29), Pile(21, 18)], 100, 2))
    coin = strategy.coin[0] if strategy.coin else None
    deals = ("1 3 2 4 5", "1 3", "1 3 5 4", "1 3 2")
    runs = [Racer.start(lair, strategy, coin, deal).advance() for deal in deals]
    assert all(each.turns[:2] == runs[0].turns[:2] for each in runs) and runs[3].turns == runs[0].turns[:3]


def test_a_users_strategy_reads_the_ledger_and_is_handed_nothing_else():
    body = "return Move(reason=ascii((vars(self), sack, pile, pile.place, self.ledger.door_chance(pile))))"
    spy, lair = load_strategy(thief(body)), LedgerLair(Ledger(PILES, 100, 1))
    seen = {Racer.start(lair, spy, None, deal).advance().moves[0].reason for deal in ("1", "1 2 3", "1 3 2")}
    assert len(seen) == 1 and all(words in next(iter(seen)) for words in ("Great jewel", "Fraction(1, 3)"))


def test_every_card_left_is_equally_likely():
    lair, dice = LedgerLair(Ledger(PILES, 100, 2)), Random(0)
    deals = [lair.toss(dice) for _ in range(2400)]
    assert len(set(deals)) == 12 and all(150 < deals.count(deal) < 250 for deal in set(deals))


def test_the_dragon_deals_by_the_sack_and_breaks_ties_as_it_always_has():
    lair = LedgerLair(Ledger(PILES, 100, 1, "dragon"))
    assert [[pile.weight for pile in run(lair, each).piles] for each in (Sage, Repack)] == [[4, 50], [4, 50, 64]]
    even = LedgerLair(Ledger([Pile(50, 5), Pile(25, 1), Pile(100, 1)], 100, 1, "dragon"))
    assert [pile.weight for pile in run(even, Sage).piles] == [25, 50, 100]


@needs_shared
def test_the_shared_cases():
    for case in map(json.loads, (SHARED / "cases" / "ledgers.jsonl").read_text().splitlines()):
        for deal in ("shuffled", "dragon"):
            path = ledger_file(case["piles"], f'deal = "{deal}"\nsafe = {case["safe"]}', case["capacity"])
            assert hobbit_json("odds", path)["shares"] == case[deal]


def test_odds():
    report = hobbit_json("odds", ledger_file())
    assert report["shares"] == {"sage": "619/630", "repack": "48/49", "focus": "45/49"}
    assert (report["capacity"], report["safe"], report["deal"], len(report["piles"])) == ("100", 1, "shuffled", 3)
    assert "98.25%" in hobbit("odds", "ledger.toml").stdout
    faces = [exact_share(ESCAPE.ledger, load_strategy(f"randchoice-{face}")) for face in ("a1", "a2")]
    assert exact_share(ESCAPE.ledger, RandChoice) == mean(faces)


def test_the_words_say_which_cards_needed_what():
    walked = Racer.start(ESCAPE, Repack, None, "1 2 3").advance()
    first, second, third = account(walked).decisions
    assert (first.grade, second.grade, third.grade, second.error) == ("best", "mistake", "best", Fraction(18, 98))
    assert second.verdict == "Pile 2: a mistake, giving up 18.4 points."
    assert "the one card left favours the coins, to go beside the jewel (100% against 81.6%)" in second.lesson
    assert "I hold 59, not 70" in Racer.start(ESCAPE, Sage, None, "1 2 3").advance().moves[1].reason


@given(ledgers(5), st.integers())
def test_the_dragon_is_said_to_deal_otherwise_only_if_it_would(ledger, seed):
    lair = LedgerLair(Ledger(ledger.piles, ledger.capacity, ledger.safe, "dragon"))
    for each in account(at_random(lair, Random(seed))).decisions:
        if each.error and lair.ledger.ahead(each.pile):
            dealt = {lair.ledger.worst_card(load, each.pile) for load in (each.best, each.chosen)}
            assert (": without " in each.lesson) == (len(dealt) == 2)


def test_only_what_fits_beside_a_card_is_said_to_go_beside_it():
    piles = [
        Pile(29, 30, "Cups"),
        Pile(33, 40, "Bars"),
        Pile(52, 90, "Crowns"),
        Pile(70, 95, "Shields"),
        Pile(95, 99, "Chests"),
    ]
    ledger = Ledger(piles, 100, 5)
    walked = Run(LedgerLair(ledger), lair_coin="1 2 5 3 4").follow([Move(3), Move(1, {1: 1})])
    said = compare(ledger, walked.pile, walked.sack, Sack(100, [(walked.pile, 1)]))
    assert re.fullmatch(r"every card left favours the Cups and the Bars; the (Cups|Bars) can go beside .*", said)


def test_strategies_of_one_name_each_get_their_odds_and_a_tale_cannot_bring_luck_into_the_stars():
    write("mine.py", "from hobbit_tui.strategies import Focus\nclass Mine(Focus):\n    name = 'Sage'\n")
    shares = hobbit_json("odds", ledger_file(), "-s", "sage", "-s", "mine.py")["shares"]
    assert shares == {"sage": "619/630", "sage 2": "45/49"}
    assert LedgerLair(ESCAPE.ledger, load_lair("escape").tale).tale.goals == ESCAPE.tale.goals


def test_a_small_error_is_close_and_stars_ignore_luck():
    lair = LedgerLair(Ledger([Pile(1, 1), Pile(200, 100)], 100, 1))
    graded = [account(Run(lair, lair_coin="1").follow([Move(count)])) for count in (100, 99, 98)]
    assert [each.marks for each in graded] == ["✓", "~", "✗"]
    lair = LedgerLair(Ledger(PILES, 100, 2))
    lucky, unlucky = (Racer.start(lair, each, None, "1 2").advance() for each in (Focus, Sage))
    scores = [Score(Replay(lair, [each])) for each in (lucky, unlucky)]
    assert [(score.mine.share == 1, score.stars) for score in scores] == [(True, 2), (False, 3)]
    assert "★★☆ ✓✗ 100%" in scores[0].share_line() and "Luck mattered most" in scores[0].account.summary


def test_a_review_splits_the_result():
    hobbit("run", ledger_file(head='deal = "shuffled"\nsafe = 2'), "-s", "simple", "--seed", 2, "--save", "run.json")
    report = hobbit_json("review", "run.json")
    par, luck, error = (Fraction(report[key]) for key in ("par", "luck", "error"))
    assert par + luck - error == Fraction(report["share"]) == Fraction(report["gain"]) / Fraction(report["optimum"])
    assert [sum(Fraction(turn[key]) for turn in report["turns"]) for key in ("luck", "error")] == [luck, error]
    assert "Luck of the door" in hobbit("review", "run.json").stdout


def test_a_seed_fixes_a_files_deal_but_not_one_that_has_its_own():
    def deals(name):
        return [hobbit_json("run", name, "--seed", seed)["lair_coin"] for seed in [*range(8)] * 2]

    found = deals(ledger_file())
    assert found[:8] == found[8:] and len(set(found)) > 3
    assert len(set(deals("ledger:mushroom"))) == len(set(deals(ledger_file(head='deal = "shuffled"\nseed = 7')))) == 1


def test_the_order_of_a_file_means_nothing():
    one, other = (load_lair(ledger_file(piles)) for piles in (((4, 2), (50, 35)), ((50, 35), (4, 2))))
    assert one.fingerprint == other.fingerprint and run(one, Sage, 3).turns == run(other, Sage, 3).turns


@pytest.mark.parametrize("code", ["ledger:mushroom", "boss:mushroom"])
def test_a_code_saves_as_a_level_and_as_a_replay(code, tmp_path):
    lair = load_lair(code)
    save_level(lair, tmp_path / "a.toml")
    save_replay(Replay(lair, [run(lair, Sage)]), "a.json")
    again = load_replay("a.json")
    assert load_lair("a.toml").fingerprint == again.lair.fingerprint == lair.fingerprint
    assert (again.lair.tale, again.runs[0].turns) == (lair.tale, run(lair, Sage).turns)
    assert ".toml" in refusal("generate", code, "-o", "a.csv", status=2)


@pytest.mark.parametrize("deal", [None, "", "1", "1 1 2", "1 2 9", "1,2,3", "2 1 3"])
def test_a_replay_with_a_spoilt_deal_is_refused(deal):
    data = json.loads(replay_text(Replay(ESCAPE, [Racer.start(ESCAPE, Sage, None, "1 2 3").advance()])))
    data["thieves"][0]["lair_coin"] = deal
    with pytest.raises(BadFile, match=r"lair_coin|turn 1"):
        load_replay(write("run.json", json.dumps(data)))


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ('deal = "random"', "line 3: deal must be"),
        ('deal = "dragon"\nsafe = 0', "line 4: safe must be above 0"),
        ('deal = "dragon"\nsafe = 4', "line 4: .*number of piles, 3"),
        ('deal = "dragon"\nsafe = 1.5', "line 4: .*whole"),
        ('deal = "dragon"\nseed = "a"', "line 4: .*no seed"),
        ("safe = 2", "line 3: safe belongs to a ledger"),
        ('deal = "dragon"\ngoals = ["50%", "error 1", "perfect"]', "line 4: .*from decisions"),
        ('goals = ["50%", "error 1", "perfect"]', "line 3: .*needs a ledger"),
        ('rival = "sage"', "line 3: SAGE needs a ledger"),
        ('goals = ["50%", "beat sage", "perfect"]', "line 3: SAGE needs a ledger"),
    ],
)
def test_a_faulty_ledger_is_refused_with_the_line_and_the_cause(head, message):
    with pytest.raises(BadFile, match=message):
        load_lair(ledger_file(head=head))


def test_a_ledger_too_large_to_solve_is_refused_with_the_limit():
    assert "the limit is 12" in refusal("odds", ledger_file([(weight, 1) for weight in range(50, 63)]))
    assert "400,000 loads" in refusal("play", "--plain", ledger_file([(2, 3), (3, 4)], capacity=10**30))
    assert "400,000 loads" in refusal("odds", "ledger:mushroom", "--capacity", 10**9)
    assert "is 8 piles" in refusal("odds", ledger_file([(weight, 1) for weight in range(51, 60)]), "-s", "scout")


@pytest.mark.parametrize(
    "args",
    [
        "run escape -s sage",
        "watch dragon-3 -s sage",
        "play escape --plain --rival sage",
        "arena -s sage -f normal",
        "hunt -s sage",
        "odds escape",
    ],
)
def test_without_a_ledger_sage_says_why_it_cannot_play(args):
    assert "ledger" in refusal(*args.split(), status=2)


def test_the_arena_plays_ledgers():
    rows = hobbit_json("arena", "-s", "sage", "-s", "focus", "-n", 12, "-j", 1)["results"]
    assert [row["family"] for row in rows] == ["ledger", "ledger", "boss", "boss"]
    for sage, focus in (rows[:2], rows[2:]):
        assert sage["mean_share"] > focus["mean_share"]
        assert hobbit_json("run", focus["worst_lair"])["ratio"] == focus["worst_ratio"]


def test_a_plain_game_lists_the_ledger_continues_its_deal_and_remembers_a_hint():
    first = hobbit("play", ledger_file(head='deal = "shuffled"\nsafe = 3'), "--plain", typed="i\nw\nq\n").stdout
    assert "May still come, in any order" in first and "No door for 2 more piles" in first and "SAGE: “" in first
    second = hobbit("play", "--plain", "--continue", typed="a\nw\na\nw\n").stdout
    assert first.split("\nPile ")[2][:30] == second.split("\nPile ")[1][:30]
    assert "A helped run earns no stars" in second and second.endswith(", helped\n")
    assert [(entry["helped"], entry["stars"]) for entry in hobbit_json("replay")] == [(True, 0)]
    hobbit("replay", "last", "--export", "run.json")
    assert load_replay("run.json").runs[0].branch(1).helped


def test_a_level_and_a_replay_of_format_2_open_whole():
    lair = load_lair(FIXTURES / "level-2.toml")
    assert (lair.ledger.safe, lair.seed, lair.ledger.par) == (2, "fixture", Fraction(409, 420))
    assert [goal.describe() for goal in lair.tale.goals][:2] == [
        "give up at most 5 points",
        "give up at most 0.5 points",
    ]
    replay = load_replay(FIXTURES / "replay-2.json")
    assert replay.lair.fingerprint == lair.fingerprint and replay.runs[0].helped
    assert json.loads(replay_text(replay)) == json.loads((FIXTURES / "replay-2.json").read_text("utf-8"))


@pytest.mark.parametrize(("luck", "boost", "most"), [(300, 0, True), (201, 0, False), (300, 400, False)])
def test_luck_is_said_to_matter_most_only_if_it_shows_as_the_largest(luck, boost, most):
    played = account(run(load_lair("ledger:mushroom"), Sage))
    move = replace(
        played.decisions[0], luck=Fraction(luck, 10**4), boost=Fraction(boost, 10**4), error=Fraction(2, 100)
    )
    assert replace(played, decisions=[move], door_luck=Fraction(0)).summary.startswith("Luck mattered most") == most
