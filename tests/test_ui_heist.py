from contextlib import closing
from pathlib import Path
from random import Random

from hobbit_tui.heist.charms import CHARMS
from hobbit_tui.heist.state import Enter, Heist
from hobbit_tui.storage.heists import load_heist
from hobbit_tui.storage.history import History
from hobbit_tui.ui.screens.choices import GoOn, Menu, NewHeist
from tests.heists import at_pile, wander
from tests.screens import game
from tests.support import FIXTURES, needs_posix
from tests.terminal import Terminal


async def play_lair(player):
    """The best loads, by their keys."""
    while player.at == "HeistPlay":
        screen = player.screen
        sack, pile = screen.run.sack, screen.run.pile
        best = screen.run.lair.ledger_at(pile.number).best_load(sack, pile)
        assert not player.cut_off()
        await player.press("abcdegmnop"[screen.loads.sacks.index(best)], "enter")


async def test_a_first_heist_explains_itself_and_a_win_opens_the_next_rank():
    async with game(NewHeist(1, "json")) as player:
        assert "Miss a toll, and a candle goes out." in player.words
        while player.at == "Doors":
            assert not player.cut_off()
            await player.press("enter")
            await play_lair(player)
            assert player.at == "Toll" and not player.cut_off()
            await player.press("enter")
        assert "The heist is won" in player.words and "Next: Cutpurse" in player.words and not player.cut_off()
        await player.press("escape")
        player.app.choose(Menu.HEIST)
        await player.settle()
        assert "New heist: Cutpurse" in player.words and "Win as Cutpurse to open it" in player.words
        player.app.choose(Menu.STATS)
        await player.settle()
        assert "Pickpocket 1 of 1" in player.words


async def test_a_charm_is_bought_with_a_key_and_refused_without_gold():
    heist = wander("pedlar", Random(0), lambda heist: heist.depth == 2)
    heist.gold = heist.wares[0].price
    async with game(GoOn(heist)) as player:
        await player.press("1", "2")
        assert [charm.key for charm in heist.charms] == [heist.wares[0].key]
        assert "and you have 0" in player.words and "sold" in player.words


async def test_the_rod_asks_for_a_pile_and_that_pile_comes():
    heist = at_pile("rod", 2, CHARMS["rod"])
    card = heist.stage.lair.ledger.ahead(heist.stage.run.pile)[1]
    async with game(GoOn(heist)) as player:
        await player.press("t", "enter", "down", "enter")
        assert f"Rod: next come the {card.name}" in player.words and not player.cut_off()
        await player.press("enter")
        assert heist.stage.run.pile.name == card.name and not heist.charms


async def test_the_richest_load_is_packed_only_where_there_is_nothing_to_decide():
    heist = Heist("json")
    heist.do(Enter(1))
    async with game(GoOn(heist)) as player:
        assert player.screen.packing.sack.value > 0 and "packed for you" in player.words
        await player.press("enter")
        assert len(player.screen.loads.sacks) > 1 and player.screen.packing.sack == heist.stage.run.sack


async def test_a_finished_heist_is_reviewed_watched_and_exported():
    heist = load_heist(FIXTURES / "heist-1.json")
    charmed = next(index for index, stage in enumerate(heist.done) if stage.used)
    async with game(GoOn(heist)) as player:
        await player.press("e")
        await player.fill("out.json")
        await player.press(*["down"] * charmed, "enter", "r")
        assert player.at == "Decisions" and "charms" in player.words and not player.cut_off()
        await player.press("escape", "w", *["right"] * min(heist.done[charmed].used))
        assert f"{next(iter(heist.done[charmed].used.values())).name}:" in player.words
        for stage in heist.done[charmed:]:
            assert player.at == "HeistReplay" and player.screen.lair is stage.lair and not player.cut_off()
            await player.press("enter")
        assert player.at == "Ending"
    assert load_heist(Path("out.json")).steps == heist.steps


@needs_posix
def test_a_heist_goes_on_after_a_kill():
    with Terminal("heist", "json") as terminal:
        terminal.wait_for("plain door")
        terminal.press("enter")
        terminal.wait_for("pile 1")
        terminal.read(0.3)
        terminal.press("enter")
        terminal.wait_for("pile 2")
    with Terminal("heist", "--continue") as terminal:
        terminal.wait_for("The Threshold, pile 2")
    with closing(History()) as history:
        assert history.heists.latest(over=False).stage.run.sack.value > 0
