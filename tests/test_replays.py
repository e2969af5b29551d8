import json
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hobbit_tui import BadFile, load_lair, run
from hobbit_tui.game.race import Replay
from hobbit_tui.lairs import DRAGONS
from hobbit_tui.storage.replays import load_replay, replay_text, save_replay
from hobbit_tui.strategies import Focus, RandChoice
from tests.support import FIXTURES, at_random, hobbit, hobbit_json, lairs, refusal, write
from tests.test_strategies import thief


@given(lairs() | st.sampled_from(list(DRAGONS.values())).map(lambda make: make()), st.integers(0, 999))
def test_export_then_load_gives_the_same_runs(lair, seed):
    rival = run(lair, RandChoice, seed)
    runs = [at_random(lair, Random(seed), rival.lair_coin), rival]
    save_replay(Replay(lair, runs), "run.json")
    again = load_replay("run.json")
    assert (again.lair.fingerprint, again.lair.tale) == (lair.fingerprint, lair.tale)
    for before, after in zip(runs, again.runs, strict=True):
        assert {**vars(after), "lair": None} == {**vars(before), "lair": None, "foreign": True}


def escape_text():
    lair = load_lair("escape")
    return replay_text(Replay(lair, [run(lair, Focus)]))


def test_a_replay_needs_neither_the_level_nor_the_strategy():
    level = write("mine.toml", "capacity = 9\n[[piles]]\nweight = 4")
    saved = hobbit_json("run", level, "-s", thief("return sack.swap(pile)"), "--save", "run.json")
    level.unlink()
    Path("thief.py").unlink()
    assert hobbit_json("replay", "run.json") == saved


def test_saving_replaces_an_old_replay_but_no_other_file():
    assert [hobbit("run", "escape", "--save", "run.json").exit_code for _ in range(2)] == [0, 0]
    assert "not a replay" in refusal("replay", "run.json", "--export", write("notes.txt", "mine"))
    assert ".json" in refusal("replay", "run.json", "--export", "run.csv")
    assert Path("notes.txt").read_text() == "mine"


def test_a_stray_space_in_a_thiefs_kind_is_no_fault():
    assert load_replay(write("run.json", escape_text().replace('"strategy"', '"Strategy "'))).runs[0].kind == "strategy"


def test_a_stored_score_is_never_trusted():
    data = json.loads(escape_text())
    data["gain"] = data["thieves"][0]["gain"] = "9999"
    assert hobbit_json("replay", write("run.json", json.dumps(data)))["gain"] == "80"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data, turns: turns[1].update(take=3), "turn 2 of 'FOCUS': The sack is too heavy by 50"),
        (lambda data, turns: turns[2].update(drop={"1": 1}), "turn 3 .*Cannot drop"),
        (lambda data, turns: turns[0].update(take=1.5), "turn 1 .*whole number"),
        (lambda data, turns: turns[0].update(take=10**1500), "turn 1 "),
        (lambda data, turns: turns.pop(), "turn 3 .*cut off"),
        (lambda data, turns: turns.pop(1), "turn 2 .*missing"),
        (lambda data, turns: turns.append({"take": 0}), "turn 4 .*already out"),
        (lambda data, turns: turns.insert(0, None), "turn 1 "),
        (lambda data, turns: data["lair"]["piles"][1].update(weight="1e999999999"), "pile 2: .*limit"),
        (lambda data, turns: data["lair"].update(rival="evil.py:X"), "not a built-in"),
        (lambda data, turns: data.update(format=9), "format 9, from a newer"),
        (lambda data, turns: data.update(thieves=[]), "thieves"),
        (lambda data, turns: data.clear(), "not a hobbit replay"),
    ],
)
def test_a_spoilt_replay_names_the_fault(spoil, message):
    data = json.loads(escape_text())
    spoil(data, data["thieves"][0]["turns"])
    with pytest.raises(BadFile, match=message):
        load_replay(write("run.json", json.dumps(data)))


def test_a_replay_cut_off_anywhere_names_a_turn():
    text = escape_text().rstrip()
    for length in range(0, len(text), 7):
        with pytest.raises(BadFile, match=r"turn \d"):
            load_replay(write("run.json", text[:length]))
    assert "turn 2" in refusal("replay", write("run.json", text[: text.index('"turn": 2') + 15]))


def test_a_dragon_replay_must_match_the_dragon():
    hobbit("run", "dragon-halves", "--save", "run.json")
    write("run.json", Path("run.json").read_text("utf-8").replace('"101"', '"100"'))
    assert "turn 3" in refusal("replay", "run.json")


@pytest.mark.parametrize(
    ("name", "gain", "optimum"), [("replay-1.json", "98", "98"), ("replay-1-dragon.json", "70107", "111315")]
)
def test_replays_of_format_1_open_whole(name, gain, optimum):
    report = hobbit_json("replay", FIXTURES / name)
    assert (report["gain"], report["optimum"]) == (gain, optimum)
    assert json.loads(replay_text(load_replay(FIXTURES / name))) == json.loads((FIXTURES / name).read_text("utf-8"))
