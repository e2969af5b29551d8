"""The halls in words, for the screen and for plain text alike."""

from collections.abc import Iterable
from fractions import Fraction

from hobbit_tui.figures import show, show_share
from hobbit_tui.game.story import card_figures
from hobbit_tui.heist import words
from hobbit_tui.heist.halls.charms import Charm
from hobbit_tui.heist.halls.chart import HALLS
from hobbit_tui.heist.halls.route import Door
from hobbit_tui.heist.halls.state import CANDLE_PAYS, FLAWLESS_PAYS, MOST_CHARMS, Hall, Halls
from hobbit_tui.heist.taunts import dragon_taunt
from hobbit_tui.ledger.charmed import Altered
from hobbit_tui.rules import Pile
from hobbit_tui.text import listed, plural

ABOUT = (
    "Go down through five lairs to the dragon's hall. Each way down shows its ledger and its toll: the share of the "
    "best haul that you must carry out. Fall short and a candle goes out. Come out of the dragon's hall with one "
    "still burning, and the heist is won.",
    f"A toll paid earns that way's gold, a lair played without error {FLAWLESS_PAYS} more, and each candle left at "
    f"the end {CANDLE_PAYS}. Gold is your score, and it also buys charms. You can carry {MOST_CHARMS}. Each works "
    "once, at a pile, and the move is then judged on what you knew.",
)
IN_HAND = "Moves are graded as if no more charms will be used, so a load kept for one can be marked down."


def advice(heist: Halls) -> str:
    """What a first heist says between lairs, a little at each depth."""
    return (
        "Six lairs lie below. Each way shows its ledger and its toll: the share of the best haul that you must carry "
        "out. Miss a toll, and a candle goes out.",
        "Gold is your score, and it buys charms. Each works once, at a pile.",
        "The harder way pays more. Its odds show how often perfect play, and plain greed, meet its toll.",
        f"A lair played without error earns {FLAWLESS_PAYS} gold, even when luck makes you miss the toll.",
        f"Each candle that you bring home is worth {CANDLE_PAYS} gold.",
        "The dragon deals this ledger itself, and looks in your sack first. There is no luck here: pack for the worst.",
    )[heist.depth - 1]


def describe_rank(number: int) -> str:
    """A rank above the first, with everything that sets it apart from the one below."""
    rank, below = HALLS.ranks[number], HALLS.ranks[number - 1]
    changes = []
    if rank.candles != below.candles:
        changes.append(f"only {plural(rank.candles, 'candle')}")
    if rank.chances != below.chances:
        changes.append("higher tolls")
    if rank.dragon != below.dragon:
        changes.append("a harder dragon")
    if rank.markup != below.markup:
        changes.append(f"charms that cost {rank.markup - below.markup} more")
    return f"{rank.name}, with {listed(changes)}"


def describe_promotion(heist: Halls) -> str:
    """Empty unless the heist opened a rank."""
    onward = words.next_rank(heist)
    return f"The next rank is {describe_rank(onward)}." if onward > heist.rank else ""


def describe_odds(door: Door) -> str:
    if door.lair.watches:
        return "Perfect play meets the toll; greed does not."
    return (
        f"Perfect play meets the toll {_percent(door.toll.wise)} of the time, and greed {_percent(door.toll.greedy)}."
    )


def _percent(chance: Fraction) -> str:
    return f"{chance * 100 // 1}%"


def describe_charm(stage: Hall, number: int) -> str:
    """What the charm used at that pile showed or did."""
    charm, ledger = stage.used[number], stage.lair.ledger_at(number)
    pile = stage.run.turns[number - 1].pile if number <= len(stage.run.turns) else stage.run.pile
    if isinstance(ledger, Altered):
        struck = [
            _described(card) for card in stage.lair.ledger_at(number - 1).ahead(pile) if card not in ledger.ahead(pile)
        ]
        return (
            f"{charm.name}: {f'{struck[0]} will not come' if struck else f'your sack holds {show(ledger.capacity)}'}."
        )
    cards = ledger.cards(pile)
    if len(cards) > 1 or (charm.key == "feather" and cards[0]):
        return f"{charm.name}: the door is not next."
    return f"{charm.name}: next {f'come {_described(cards[0])}' if cards[0] else 'is the door'}."


def grade_caveats(stage: Hall) -> dict[int, str]:
    """For each pile left with a charm in hand, what its grade leaves out."""
    return {number: f"The grade leaves out {_in_hand(charms)}." for number, charms in stage.in_hand.items() if charms}


def describe_caveat(stage: Hall) -> str:
    """The same for a whole lair; empty if no charm was carried past a pile."""
    carried = [charm for charms in stage.in_hand.values() for charm in charms]
    return f"The grades leave out {_in_hand(carried)}." if carried else ""


def _in_hand(charms: Iterable[Charm]) -> str:
    names = dict.fromkeys(charm.name for charm in charms)
    return f"charms in hand: {listed(f'the {name}' for name in names)}"


def _described(card: Pile) -> str:
    return f"{card.called} ({card_figures(card)})"


def taunt(stage: Hall) -> str:
    charm = stage.used.get(len(stage.run.turns))
    return dragon_taunt(stage, f"A {charm.name}" if charm else "")


def describe_haul(stage: Hall) -> str:
    patched = " for the old sack" if stage.run.sack.capacity > stage.door.lair.capacity else ""
    return f"{show(stage.run.gain)} of the best {show(stage.best.value)}{patched}"


def describe_result(stage: Hall) -> str:
    toll, bonus = show_share(stage.door.toll.share), "" if stage.account.error else f"{FLAWLESS_PAYS} for flawless play"
    if stage.passed:
        return f"The toll of {toll} is paid: {listed(filter(None, [f'{stage.door.pays} gold', bonus]))}."
    short = f"{show(stage.needed - stage.run.gain)} short of the toll of {toll}, so a candle goes out."
    return f"{short} Gold: {bonus}." if bonus else short


def describe_ending(heist: Halls) -> str:
    if heist.given_up:
        return f"The heist was given up at {heist.place}, with {heist.gold} gold."
    if not heist.won:
        return f"The last candle went out in {heist.map.depths[len(heist.done) - 1].name}, with {heist.gold} gold."
    candles = plural(heist.candles, "candle")
    return f"Home with {candles} burning and {heist.gold} gold, {CANDLE_PAYS} of it for each candle."


def share_line(heist: Halls) -> str:
    """A mark for each lair, and nothing of the ways or the piles."""
    marks = "".join("✗" if not each.passed else "✓" if each.account.error else "★" for each in heist.done)
    return words.share_line(heist, marks.ljust(len(heist.map.depths), "·"), f"{heist.gold} gold")
