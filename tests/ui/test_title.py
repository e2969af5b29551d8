from contextlib import closing

from hobbit_tui import load_lair
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.rules import Move
from hobbit_tui.storage.history import History
from hobbit_tui.ui.screens.choices import Menu
from tests.heists import at_pile
from tests.screens import game
from tests.support import hobbit


async def test_every_screen_is_at_most_two_steps_from_six_entries():
    places = {"Learn": {"The book": "Book", "Demo": "Demo"}, "Records": {"Past runs": "Runs", "Stats": "Stats"}}
    places["Records"]["Settings"] = "Settings"
    async with game() as player:
        assert player.screen.query_one("RowList").option_count == 6 and "Esc" not in player.text
        for group, screens in places.items():
            await player.click(group)
            for name, screen in screens.items():
                await player.click(f" {name}  ")
                assert player.at == screen
                await player.press("escape")
            await player.press("escape")
            assert f"▸ {group}" in player.text


async def test_what_is_under_way_takes_the_place_of_its_entry():
    with closing(History()) as history:
        race = Race.start(load_lair("escape"), None, FIRST)
        race.run.step(Move(1))
        history.save(race)
        history.heists.save(at_pile("title", 1))
    async with game() as player:
        assert player.screen.query_one("RowList").option_count == 6 and "The Escape" in player.text
        await player.click("Continue the heist")
        assert player.at == "Lobby" and "▸ Continue title" in player.text and "Daily crypt" in player.text


async def test_the_picker_starts_on_the_next_lair_with_the_daily_one_in_sight():
    hobbit("play", "first-steps", "--plain", typed="a\nw\n" * 4)
    async with game(Menu.LAIRS) as player:
        assert "▸  What Lies Ahead" in player.text and "Daily lair" in player.text
