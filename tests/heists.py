"""Scripted thieves for the heist's tests."""

from fractions import Fraction

from hobbit_tui.game.loop import SCRIPTED
from hobbit_tui.heist.crypt import route
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import Buy, Enter, Home, Leave, card_number
from hobbit_tui.ledger.tools import Use


def best_move(stage):
    sack, pile = stage.run.sack, stage.run.pile
    return sack.move_to(stage.lair.ledger_at(pile.number).best_load(sack, pile).rows, pile)


def use_of(heist, charm, dice):
    pile = heist.stage.run.pile
    card = dice.choice(heist.stage.lair.ledger_at(pile.number).ahead(pile)) if charm.picks else None
    return Use(charm.key, card and card_number(card))


def any_step(heist, dice):
    """Legal, fond of charms, and mostly wise."""
    if not (stage := heist.stage):
        wares = [charm for charm in heist.wares if not heist.cannot_buy(charm)]
        return Buy(dice.choice(wares).key) if wares else Enter(dice.randint(1, len(heist.doors)))
    charms = [charm for charm in heist.charms if not heist.cannot_use(charm)]
    if charms and dice.random() < 0.5:
        return use_of(heist, dice.choice(charms), dice)
    if dice.random() < 0.9:
        return best_move(stage)
    sack, pile = stage.run.sack, stage.run.pile
    return sack.move_to(dice.choice(stage.lair.ledger_at(pile.number).loads(sack, pile)).rows, pile)


def wander(seed, dice, until=lambda heist: False):
    heist = Halls(seed, 1, "A script", SCRIPTED)
    while not heist.over and not until(heist):
        heist.do(any_step(heist, dice))
    return heist


def at_pile(seed, number, *charms):
    """In the first lair, after the best moves, with those charms."""
    heist = Halls(seed)
    heist.do(Enter(1))
    heist.charms = list(charms)
    for _ in range(number - 1):
        heist.do(best_move(heist.stage))
    return heist


def set_tolls(monkeypatch, points):
    """The same at every depth of the crypt, so that a test decides how it ends."""
    monkeypatch.setattr(route, "toll", lambda rank, depth: Fraction(points, 100))


def descend(seed, until=lambda crypt: False):
    """A greedy thief's crypt: the first ways, the newest relics, and home once it is won."""
    crypt = Crypt(seed)
    while not crypt.over and not until(crypt):
        if stage := crypt.stage:
            sack, pile = stage.run.sack, stage.run.pile
            crypt.do(sack.move_to(stage.ledger_at(pile.number).loads(sack, pile)[0].rows, pile))
        elif crypt.won:
            crypt.do(Home())
        else:
            crypt.do(Leave(crypt.relics[0].key) if crypt.overloaded else Enter(1))
    return crypt


def story(heist):
    return [(stage.run.piles, stage.run.sack, stage.used) for stage in heist.stages], heist.gold, heist.candles
