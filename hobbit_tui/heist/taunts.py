"""What the dragon says as it deals a pile, on any map. It tells nothing that the screen does not show."""

from hobbit_tui.figures import show
from hobbit_tui.heist.state import Stage
from hobbit_tui.ledger.tools import WATER

_IDLE_GIFTS = ("I chose these with care.", "A gift, little thief.", "Go on, admire them.")


def dragon_taunt(stage: Stage, just_used: str, offer: str = "") -> str:
    """`just_used` is any charm or relic used at the pile before, named so as to start a sentence.

    `offer` replaces its usual words at a pile that fits and adds to the sack.
    """
    sack, pile = stage.run.sack, stage.run.pile
    if not stage.lair.watches or not pile:
        return ""
    ledger = stage.lair.ledger_at(pile.number)
    if just_used:
        said = f"{just_used}, in my own hall? Much good may it do you."
    elif pile.number == 1:
        said = "I deal the cards here, little thief, and I look in your sack before each."
    elif not ledger.ahead(pile):
        said = "That is the last of my hoard. Was it worth the candle?"
    elif sack.loose.capacity < pile.weight <= sack.capacity:
        said = "These would fit, but for your curses."
    elif ledger.richest(sack, pile) == ledger.worth(sack):
        washable = ledger.holds(WATER) and sack.bound
        idle = "They add nothing while you keep your curses." if washable else "They add nothing to your sack."
        said = f"{_IDLE_GIFTS[pile.number % len(_IDLE_GIFTS)]} {idle}"
    elif not sack.room:
        said = "A full sack, and still you want more. What will you give up?"
    elif pile.weight > sack.room:
        said = f"Room for {show(sack.room)}, and these weigh {show(pile.weight)}. What will you give up?"
    else:
        said = offer or f"Take {pile.called}, by all means. I have more to show you."
    return f"Dragon: “{said}”"
