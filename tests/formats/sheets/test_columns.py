"""Saying what a file's columns hold, by the flag and on screen."""

import re

import pytest
from textual.widgets import Select

from hobbit_tui import BadFile, load_lair
from hobbit_tui.storage.library import user_files
from tests.screens import game
from tests.support import hobbit, hobbit_json, refusal, write

RUSSIAN = "Название,Вес,Цена\nКнига,2,300\nЛампа,3,500\nСтул,6,700\n"
NAMED = [("Old ring", 9, 150), ("Cup", 4, 30)]
BARE = [("", 9, 150), ("", 4, 30)]


def piles(text, columns, name="a.txt"):
    return [(pile.name, pile.weight, pile.value) for pile in load_lair(write(name, text), 20, columns=columns).piles]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " | ", "   ", " "])
@pytest.mark.parametrize("top", ["", "Objet,Prix,Masse\n", "Mon trésor\n\nObjet,Prix,Masse\n", "name,weight,value\n"])
def test_columns_go_before_any_heading_and_need_none(top, delimiter):
    text = f"{top}Old ring,150,9\nCup,30,4\n".replace(",", delimiter)
    assert piles(text, "name,value,weight") == NAMED
    assert piles(text, ["-", "Value", " weight"]) == BARE


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("2 20\n9 150\n4 30\n", "weight,value"),
        ("2 20\n1 9 150\n2 4 30\n", "-,weight,value"),
        ("2\n1 9 150\n2 4 30\n20\n", "-,weight,value"),
        ("n: 2\nc: 20\nbegin data\n150 9\n30 4\nend data\n", "value,weight"),
        ("demo\nn 2\nc 20\nz 1\ntime 0\n1,9,150,1\n2,4,30,0\n", "-,weight,value"),
        ("9 150\n4 30\n", "weight,value"),
        ("9,0;150\n4;30,0\n", "weight,value"),
        ("1 9 150 7\n2 4 30 7\n", "-,weight,value"),
        ("| 重さ | 価値 |\n|---|---|\n| 9 | 150 |\n| 4 | 30 |\n", "weight,value"),
        ("weight\n9,150\n4,30\n", "weight,value"),
        (",0,1\n0,9,150\n1,4,30\n", "-,weight,value"),
        ("Weight,2024\n9,150\n4,30\n", "weight,value"),
        ("weight,Price ($/kg)\n9,150\n4,30\n", "weight,value"),
        ('{"items": [[150, 9], [30, 4]]}', "value,weight"),
    ],
)
def test_columns_go_before_a_formats_own_order(text, columns):
    assert piles(text, columns) == BARE


def test_with_no_value_column_an_item_is_worth_its_weight():
    assert piles("Вес,Цена\n9,150\n", "weight") == [("", 9, 9)]


def test_a_sheets_capacity_is_still_read():
    for text, columns in (("Вместимость,7\n" + RUSSIAN, "name,weight,value"), ("3,7\n4,\n", "weight,capacity")):
        assert load_lair(write("a.csv", text), columns=columns).capacity == 7


@pytest.mark.parametrize("row", ["Ring,nine,150", "Ring,n/a,?", "Ring,1 box,50 coins", "Ring,9,"])
def test_a_faulty_first_row_is_not_taken_for_a_header(row):
    with pytest.raises(BadFile, match=r"line 1: (weight|value)"):
        piles(f"{row}\nCup,4,30\n", "name,weight,value")


def test_a_first_row_that_may_be_something_else_is_named():
    for text in ("Gold,three,five\nRuby,4,9\n", "Worksheet,2024,3\n\nGold,3,5\nRuby,4,9\n"):
        assert "line 1" in load_lair(write("a.csv", text), 10, columns="name,weight,value").notes[0]


def test_a_label_in_the_margin_outlasts_the_flag():
    text = "name,weight,value,,,\nGold,3,5,,Max weight,10\n"
    assert load_lair(write("a.csv", text), columns="name,weight,value,-,-,-").capacity == 10


def test_with_columns_and_a_capacity_a_sheets_first_row_is_no_count():
    assert len(piles("1,2\n3,5\n4,9\n", "weight,value", "a.csv")) == 3


@pytest.mark.parametrize("text", ["abc", "Max weight: 10", '""'])
def test_no_flag_is_shown_where_none_would_work(text):
    assert "--columns" not in refusal("solve", write("a.txt", text))


def test_a_row_of_nothing_between_spaces_is_no_row():
    assert piles('weight value\n9 150\n"" ""\n4 30\n', None) == BARE


@pytest.mark.parametrize(
    ("text", "flag", "optimum"),
    [
        (RUSSIAN, "name,weight,value", "1600"),
        ("1 3 5\n2 4 9\n3 6 11\n", "-,weight,value", "20"),
        ("3 10\n3 5\n4 9\n6 11\n", "weight,value", "20"),
        ("5 5\n4 9\n6 11\n", "weight,value", "20"),
        ("name,wieght,vlaue\na,3,5\n", "name,weight,value", "15"),
        ("Cost,weight\n5,3\n", "value,weight", "15"),
        ("name,weight\nRing,3,5\n", "name,weight,value", "15"),
        ("weight,size,value\n3,4,5\n", "weight,-,value", "15"),
        ("weight,Buy price,Sale price\n3,5,6\n", "weight,value,-", "15"),
        ("barcode,weight,RRP\n4006381333931,3,5\n", "-,weight,value", "15"),
        ("colour,weight,value\nred,3,5\n", "-,weight,value", "15"),
    ],
)
def test_each_error_or_note_about_columns_shows_a_flag_that_works(text, flag, optimum):
    said = hobbit("solve", write("a.txt", text), "--capacity", 10).stderr
    assert re.findall(r"--columns (\S+)", said)[0] == flag
    assert hobbit_json("solve", "a.txt", "--capacity", 10, "--columns", flag)["optimum"] == optimum


@pytest.mark.parametrize(
    ("lair", "columns", "cause"),
    [
        ("a.csv", "name,wieght", "Did you mean 'weight'"),
        ("a.csv", "name,value", "must hold the weight"),
        ("a.csv", "weight,weight", "Only one"),
        ("a.csv", "", "Write it like"),
        ("escape", "weight", "has no columns"),
        ("a.toml", "weight", "has no columns"),
    ],
)
def test_columns_that_make_no_sense_are_wrong_usage(lair, columns, cause):
    write("a.csv", RUSSIAN), write("a.toml", "[[piles]]\nweight = 1")
    assert cause in refusal("solve", lair, "--columns", columns, status=2)


@pytest.mark.parametrize("columns", ["weight,value", "-,-,weight,value"])
def test_columns_that_do_not_fit_the_file_are_refused(columns):
    assert "--columns name,weight,value" in refusal("solve", write("a.csv", RUSSIAN), "--columns", columns)


async def open_file(player, name):
    await player.click("Choose a lair")
    if player.at == "Title":
        await player.press("enter")
    await player.press("o")
    await player.fill(name)
    await player.wait_until(lambda: player.at == "ColumnsDialog")


async def test_a_foreign_sheet_goes_from_the_title_to_a_finished_run_and_can_be_saved():
    write("shop.csv", RUSSIAN.replace("Стул", "[/x]"))
    async with game() as player:
        await open_file(player, "shop.csv")
        assert all(words in player.text for words in ("Название", "Лампа", "[/x]", "weight"))
        await player.press("enter")
        await player.wait_until(lambda: "how much the sack holds" in player.words)
        await player.press("7", "ctrl+s")
        await player.wait_until(lambda: player.at == "Play")
        assert "Saved among your levels" in player.words
        while player.at == "Play":
            await player.press("a", "enter")
        assert player.at == "Score" and "1,100" in player.text
    saved = load_lair(*user_files())
    assert (saved.capacity, saved.piles[0].name, saved.piles[0].weight) == (7, "Книга", 2)


async def test_choosing_a_field_for_a_column_swaps_it_with_the_one_that_had_it():
    write("a.txt", "3 10\n3 5\n4 9\n6 11\n")
    async with game() as player:
        await open_file(player, "a.txt")
        assert " 11 " in player.text
        await player.press("tab", "space", "up", "enter")
        assert [choice.value for choice in player.screen.query(Select)] == ["weight", "value"]
        await player.press("enter")
        await player.wait_until(lambda: player.at == "Play")
        lair = player.screen.race.run.lair
        assert (lair.capacity, lair.piles[0].weight) == (10, 3) and not user_files()
