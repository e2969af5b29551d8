"""Work that a key is spared. What that saves is measured in the benchmarks."""

import asyncio
import gc
from collections import Counter

from hobbit_tui.ui.screens.choices import Menu
from hobbit_tui.ui.widgets.panel import Panel
from tests.screens import game


def count_draws(screen):
    draws = Counter()
    for panel in screen.query(Panel):
        panel.draw = lambda *size, draw=panel.draw: draws.update([draw.__name__]) or draw(*size)
    return draws


async def test_a_panel_that_is_measured_is_not_drawn_again_to_be_painted():
    async with game("escape") as player:
        draws = count_draws(player.screen)
        player.screen.redraw()
        assert draws["_draw_words"] == 1


async def test_the_rivals_move_does_not_draw_the_players_boxes_again():
    async with game("escape") as player:
        draws = count_draws(player.screen)
        player.screen._rival_moved(None)
        assert draws["_draw_words"] and not draws["_draw_mine"] and not draws["_draw_loads"]


async def test_garbage_is_not_collected_during_a_key_but_is_afterwards(monkeypatch):
    usual, during = gc.get_threshold(), []
    async with game("escape") as player:
        monkeypatch.setattr(player.screen, "action_undo", lambda: during.append(gc.get_threshold()[0]))
        await player.press("u")
        async with asyncio.timeout(30):
            while gc.get_threshold() != usual:
                await asyncio.sleep(0.01)
    assert during == [0] and usual[0]


async def test_the_loads_are_drawn_once_as_the_fine_changes_open_and_a_closing_box_not_at_all():
    async with game("escape") as player:
        draws = count_draws(player.screen)
        await player.press("down")
        assert draws["_draw_loads"] == 1
        draws.clear()
        await player.press("enter")
        assert (draws["_draw_loads"], draws["_draw_mine"]) == (1, 0)


async def test_a_screen_or_dialog_that_has_just_been_styled_is_not_styled_again(monkeypatch):
    async with game() as player:
        again, update = [], player.app.update_styles
        monkeypatch.setattr(
            player.app, "update_styles", lambda node, **how: again.extend(node.children) or update(node, **how)
        )
        player.app.choose(Menu.STATS)
        await player.settle()
        await player.press("question_mark")
        assert player.at == "Help" and not [node for node in again if node.parent in player.app.screen_stack[1:]]
