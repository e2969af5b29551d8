"""A crypt in words, for the screen and for plain text alike."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from hobbit_tui.figures import show, show_points, show_share, show_shares
from hobbit_tui.game.decisions import MARKS, Decision
from hobbit_tui.heist import words
from hobbit_tui.heist.crypt.forecast import dragon_wax
from hobbit_tui.heist.crypt.relics import RELICS, Relic
from hobbit_tui.heist.crypt.route import DRAGON_DEPTH, RANKS
from hobbit_tui.heist.crypt.state import MOST_RELICS, Crypt, Vault
from hobbit_tui.text import plural

ABOUT = (
    "Go down through seven lairs to the dragon, with one candle. Each lair has a toll, as a share of its best haul. "
    "Every point above the toll adds wax, and every point below it burns wax. When none is left, the crypt is lost.",
    "Tolls climb past 100%, and only relics can keep up: the best haul is measured without them. Each way down ends "
    f"in a relic, and you can carry {MOST_RELICS}. Past the dragon you have won, and may go on while the wax lasts. "
    "From the second rank there is a fine: each point that a move gives up burns one more wax.",
)
_IN_ORDER = ", ".join(relic.name for relic in RELICS.values() if relic.effect)
RELIC_ORDER = (
    f"Relics work in a fixed order, whichever was found first: {_IN_ORDER}. "
    "So Salt and Bell can lift the Pact's curse, and the Horn can make the Glove's single piles endless. "
    "“Endless” means not single: you may take as many as fit."
)
HELP = (*ABOUT, RELIC_ORDER)
_ADVICE = (
    "Each point of a lair's best haul above the toll adds wax, and each below it burns wax. Pick a way by its "
    "treasure, and by the relic at its end.",
    "A relic lasts. The piles that it changes are marked.",
    "The best haul is measured without relics, so with them you can carry out more than 100%.",
    "The tolls keep climbing. Look for relics that work on the same piles.",
    f"You can carry {MOST_RELICS} relics. After this lair you must leave one.",
    "A way is only as good as what your relics make of its piles.",
    "One more lair, and then the dragon, whose toll few can pay. Bring wax to burn.",
    "The dragon deals this ledger itself, and looks in your sack first. There is no luck here: pack for the worst.",
)


class Blunder(NamedTuple):
    depth: int
    decision: Decision


def advice(heist: Crypt) -> str:
    """What a first crypt says between lairs, a little at each depth."""
    return _ADVICE[heist.depth - 1] if heist.depth <= len(_ADVICE) else ""


def show_wax(wax: Fraction) -> str:
    """Rounded up, so that a burning candle never reads 0."""
    return str(ceil(wax))


def show_wax_change(wax: Fraction) -> str:
    return show_points(wax / 100, signed=True)


def describe_fine_so_far(stage: Vault) -> str:
    """Words to follow a forecast of wax. The move in hand is not judged until it is made."""
    if fine := stage.fine:
        return f", fined {show_points(fine / 100)} so far"
    return " before any fine" if stage.strict else ""


def describe_rank(number: int) -> str:
    rank = RANKS[number]
    return f"{rank.name}: {rank.about[0].lower()}{rank.about[1:-1]}"


def describe_promotion(heist: Crypt) -> str:
    """Empty unless the crypt opened a rank."""
    onward = words.next_rank(heist)
    return f"The next rank is {describe_rank(onward)}." if onward > heist.rank else ""


def describe_haul(stage: Vault) -> str:
    return f"{show(stage.gain)} of the best {show(stage.best.value)}{' without relics' if stage.relics else ''}"


def describe_result(stage: Vault) -> str:
    """Once the lair is left."""
    against, wax = f"{show_share(stage.share)} against a toll of {show_share(stage.toll)}", abs(stage.wax)
    result = f"{show_points(wax / 100)} wax {'gained' if stage.passed else 'to burn'}" if wax else "no wax either way"
    fine = f" The fine for error is {show_points(stage.fine / 100)} wax." if stage.fine else ""
    return f"{against}: {result}.{fine}"


def describe_dragon(heist: Crypt, relics: Iterable[Relic]) -> str:
    """Its figure is rounded down, so that it is true either way."""
    wax = dragon_wax(heist, relics)
    figure = show(Fraction(floor(10 * abs(wax)), 10))
    if wax >= 0:
        return f"With these relics the dragon {f'can give {figure}' if wax else 'need burn no'} wax."
    fatal = ", more than you have" if heist.wax + wax < 0 else ""
    return f"With these relics the dragon burns at least {figure} wax{fatal}."


def describe_choice(stage: Vault) -> str:
    """The way taken beside the other, if there was one."""
    if not stage.other_way:
        return ""
    taken, other = show_shares(stage.way.lair.ledger.par, stage.other_way.lair.ledger.par)
    opening = "With the relics you had, this" if stage.relics else "This"
    return f"{opening} way's par was {taken} and the other's {other}."


def describe_ending(heist: Crypt) -> str:
    deeper = heist.cleared - DRAGON_DEPTH
    beyond = f" and {plural(deeper, 'lair')} beyond it" if deeper > 0 else ""
    if not heist.won:
        where = f"{'after' if heist.wax else 'in'} {heist.place}" if heist.stages else "at the entrance"
        return f"The crypt was given up {where}." if heist.given_up else f"The candle went out {where}."
    if heist.fled:
        return f"You got past the dragon{beyond}, and fled the next without your candle."
    if not heist.wax:
        return f"You got past the dragon{beyond}, and went on until the candle was out."
    return f"Home past the dragon{beyond}, with {show_wax(heist.wax)} wax."


def describe_record(heist: Crypt) -> str:
    return f"A new best depth as {heist.terms.name}: {heist.cleared}."


def describe_depth_to_beat(heist: Crypt, best: int) -> str:
    """`best` is the greatest depth of the player's earlier crypts at that rank."""
    if heist.cleared > best:
        return f"Depth {heist.cleared} is {'past your best' if heist.repeat else 'your best yet'} at this rank."
    return f"You have cleared depth {heist.cleared}, and your best at this rank is {best}."


def costliest(heist: Crypt, most: int = 3) -> list[Blunder]:
    """The moves that gave up most, worst first."""
    moves = [Blunder(depth, each) for depth, stage in enumerate(heist.done, 1) for each in stage.account.decisions]
    return sorted((move for move in moves if move.decision.error), key=lambda move: -move.decision.error)[:most]


def describe_skill_and_luck(heist: Crypt) -> str:
    error = sum((stage.account.error for stage in heist.done), Fraction(0))
    luck = sum((stage.account.luck for stage in heist.done), Fraction(0))
    fined = ", and were fined as much again" if heist.terms.strict else ""
    skill = f"Your moves gave up {show_points(error)} wax{fined}." if error else "Every move was the best."
    if not luck:
        return skill
    return f"{skill} {'Good cards added' if luck > 0 else 'Bad cards cost'} {show_points(abs(luck))}."


def describe_sage(heist: Crypt) -> str:
    candle = heist.sage_candle
    if not candle[-1]:
        return f"On your ways and with your relics, SAGE's candle goes out in lair {len(candle) - 1}."
    return f"On your ways and with your relics, SAGE has {show_wax(candle[-1])} wax."


def share_line(heist: Crypt) -> str:
    """A mark for the worst move of each lair, and nothing of the ways, the piles or the relics."""
    marks = "".join(MARKS[each.account.worst.grade] if each.account.error else "★" for each in heist.done)
    result = f"depth {heist.cleared}, {heist.score} wax"
    return words.share_line(heist, marks.ljust(DRAGON_DEPTH, "·"), result, " --map crypt")
