"""The book's links."""

from hobbit_tui import load_lair
from hobbit_tui.ui.screens.choices import Menu
from hobbit_tui.ui.screens.learn.book_pages import BOOK
from tests.screens import game


async def test_zero_plays_the_tenth_link_and_no_leaf_has_more():
    assert max(len(leaf.lairs) for leaf in BOOK) == len(BOOK[-1].lairs) == 10
    async with game(Menu.BOOK) as player:
        await player.press("end", "0")
        assert player.at != "Book" and load_lair(BOOK[-1].lairs[9][0]).tale.name in player.words


async def test_more_is_offered_only_while_the_page_is_too_long():
    async with game(Menu.BOOK) as player:
        await player.resize(76, 22)
        assert "PgDn more" in player.text
        await player.resize(20, 5)
        await player.resize(135, 37)
        assert "PgDn more" not in player.text
