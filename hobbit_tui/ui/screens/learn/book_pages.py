"""The text of the in-game book."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from hobbit_tui.heist.crypt.words import ABOUT as ABOUT_CRYPT
from hobbit_tui.heist.halls.charms import CHARMS
from hobbit_tui.heist.halls.words import ABOUT as ABOUT_HEIST
from hobbit_tui.lab.verify import BEYOND, CAVEAT, TABLE_ONE
from hobbit_tui.strategies import Focus, Glance, RandChoice, Repack, Sage, Scout, Simple, Split


class Leaf(NamedTuple):
    title: str
    paragraphs: tuple[str, ...]
    lairs: tuple[tuple[str, str], ...]
    """Links: a bundled id, and what to say beside it."""
    formula: str = ""
    headings: Mapping[int, str] = MappingProxyType({})
    """What stands above some of the links, by index."""


BOOK = (
    Leaf(
        "The rules",
        (
            "Piles come one at a time. At a plain one you pack as many as the sack can hold, and may drop them later. "
            "Without a ledger you never learn what is ahead, or how far the door is.",
            "At the door your haul is compared with the best haul: what a thief with a map would have taken. "
            "Your share is your haul as a part of that. The paper turns it upside down and calls it the ratio, "
            "so 80% is a ratio of 1.25.",
            "A thief with a coin or a die is judged over all the ways that it can fall. Its ratio is 1 over its "
            "average share: in a fixed lair, the best haul over its average haul.",
            "The paper is “Stealing From the Dragon's Hoard” by Matthias Gehnen and Moritz Stocker, STACS 2026.",
        ),
        (("escape", "the paper's opening tale"),),
        "ratio = optimum / gain. A full sack of one pile is worth value × floor(capacity / weight).",
    ),
    Leaf(
        "Cursed and single",
        (
            "† is cursed: walk on with it, and it can never be dropped. So an empty sack can be the best load.",
            "×1 is single: the pile holds one item, and once you drop it there is no other.",
            "The best haul ignores curses, since a thief with a map never drops anything. The rivals' guarantees "
            "are for plain piles, so either trait voids them.",
        ),
        (
            ("cursed-first", "a curse"),
            ("single-first", "single piles"),
            ("dragon-cursed", "forces 1.96"),
            ("dragon-golden", "forces 1.615"),
        ),
        "Where worth is weight, a dragon can force nearly 2 with cursed piles, and nearly 1.618 with single ones.",
    ),
    Leaf(
        "SIMPLE",
        (
            Simple.rule,
            "It is meant for proportional lairs, where worth goes by weight and the task is to fill the sack. "
            "Anything that fits twice fills at least two thirds. If nothing does, only one item fits anyway, and "
            "it holds the best. So it always gets two thirds of the best haul.",
        ),
        (("fair-scales", "meet it"), ("stubborn", "its worst lair")),
        "Lemma 2: ratio ≤ 3/2 in proportional lairs.",
    ),
    Leaf(
        "RANDCHOICE",
        (
            RandChoice.rule,
            "The awkward items are those just over a third of the sack and those between a half and three "
            "quarters. Whichever you wait with, the partner of the other may come. A coin covers both, and in a "
            "proportional lair gets at least three quarters of the best haul on average.",
        ),
        (("coin-toss", "A2 wins"), ("other-side", "A1 wins"), ("good-enough", "its worst lair")),
        "Theorem 1: ratio ≤ 4/3. Small is (1/3, 3/8), medium (1/2, 5/8], large (5/8, 3/4).",
    ),
    Leaf(
        "FOCUS",
        (
            Focus.rule,
            "It never mixes, yet with any plain piles it gets over 59% of the best haul. To hurt it, a mixed sack "
            "needs items that are each poor in bulk: one just over a half, one just over a third, one just over "
            "a seventh. Each must fit the gap the others leave, so they soon become too small to matter.",
        ),
        (("one-thing", "at its best"), ("sylvester-3", "the trap"), ("sylvester-5", "its worst lair")),
        "Theorem 2: ratio ≤ 1 + 1/2 + 1/6 + 1/42 + 1/1806 + … = 1.69103…, and Lemma 8 shows it is no less.",
    ),
    Leaf(
        "REPACK",
        (
            Repack.rule,
            "This one is the game's own. With plain piles it could always do as FOCUS does, so it is never "
            "behind. But it will not give up a coin today for ten tomorrow, and in the worst case it is no "
            "better than FOCUS.",
        ),
        (("magpie", "at its best"), ("anchor", "its weakness")),
        "ratio ≤ 1.69103…, the same as FOCUS.",
    ),
    Leaf(
        "SCOUT",
        (
            Scout.rule,
            "Also the game's own, and the hardest to beat without a ledger. It cannot see ahead any more than you "
            "can. It just knows that light, fine things fit round whatever comes.",
            "Daring has a price: it does not keep FOCUS's guarantee, only nine tenths of it.",
        ),
        (("far-sighted", "meet it"),),
        "ratio ≤ 1.69103… × 10/9 < 1.879.",
    ),
    Leaf(
        "Ledgers and SAGE",
        (
            "With the dragon's ledger you know which piles may come, but not their order, nor where the door is. "
            "A hedge is then no guess: it has odds. These lairs are the game's own, not the paper's.",
            f"SAGE is the perfect thief for them. {Sage.rule} Luck can still put you ahead of it.",
            "What it can expect at the entrance is par. Each card that shows is good or bad luck, and each move "
            "that it would not make is an error. Stars come from error alone.",
        ),
        (("ledger-first", "learn it"), ("ledger-dragon", "a dragon deals")),
        "share = par + luck − error, exactly. For any ledger's odds, run: hobbit odds LAIR",
    ),
    Leaf(
        "GLANCE",
        (
            Glance.rule,
            "It plays a ledger by reading the cards, and looks one card ahead. While dropping is free that is "
            "seldom far wrong. A curse lasts to the door, so there you can beat it by looking further.",
        ),
        (("cursed-gap", "meet it, and beat it"),),
        "It keeps the load with the greatest sum of “makes”, counting the load's own worth if the door may come.",
    ),
    Leaf(
        "The crypt",
        ABOUT_CRYPT,
        (("ledger-door", "practise the door"), ("ledger-dragon", "practise the dragon")),
        "Your share is par + luck − error, exactly.",
    ),
    Leaf(
        "The halls",
        (*ABOUT_HEIST, "\n".join(f"{charm.name}: {charm.does}" for charm in CHARMS.values())),
        (("ledger-door", "practise the door"), ("ledger-dragon", "practise the dragon")),
        "share = par + luck + charms − error, exactly.",
    ),
    Leaf(
        "The Watcher",
        (
            "A dragon is a proof that no thief can do well everywhere. It lays each pile after looking in your sack.",
            "The Watcher offers something just over a third, then something just under two thirds. They do not "
            "fit together. Whichever you keep, its last pile is the perfect partner for the other.",
        ),
        (("dragon-halves", "face it"),),
        "Lemma 3: 1/3 + 2ε, 2/3 − ε, then 2/3 − 2ε or 1/3 + ε. The ratio nears 3/2 as ε shrinks.",
    ),
    Leaf(
        "The Gambler",
        (
            "A dragon that watches your sack also sees how your coin fell, which spoils the coin. The fair test "
            "of a thief with a coin is a dragon that does not look.",
            "The Gambler lays the Watcher's piles, but tosses for the last one before you start. Half the time "
            "you guess wrong, so nobody averages much over five sixths of the best haul.",
        ),
        (("dragon-coin", "face it"),),
        "Lemma 4: the best thief's ratio nears 6/5 as ε shrinks.",
    ),
    Leaf(
        "The great dragons",
        (
            "These play the Watcher's trick again and again. Each offers small things, then a chest that is worth "
            "more but leaves no room for one of them. Refuse, and a slightly lighter one appears that would fit.",
            "Accept every chest, and you have thrown away one of each small thing. The last pile is a crown that "
            "they would all have fitted beside. The values are tuned so that every ending is equally bad.",
        ),
        (("dragon-3", "forces 1.580"), ("dragon-4", "forces 1.587"), ("dragon-5", "forces 1.5877")),
        "Theorem 3: the ratio forced is the largest root of the paper's equation (7).",
    ),
    Leaf(
        "The idol",
        (
            "This dragon goes beyond the paper. It hands you an idol that fills the sack, then offers piles that are "
            "each a little too poor to swap it for. Swap, and the door opens on a best haul much larger than yours.",
            "But the piles you refuse fit together, and the richer they add up to be, the richer the next offer can "
            "safely be. Hold on, and in the end they add up to far more than the idol. With enough piles that forces "
            "any ratio below FOCUS's, so no thief without a coin does better than FOCUS in the worst case.",
            CAVEAT,
        ),
        (("dragon-idol", "forces 1.6"), ("idol:1.68", "forces 1.68, in 102 piles")),
        "Rounds of Sylvester's piles at levels that grow by S_N / c force any c < S∞. Check it: hobbit prove idol:1.69",
    ),
    Leaf(
        "SPLIT",
        (
            Split.rule,
            "FOCUS is hurt by piles that are poor in bulk but fit well together. Two pouches can carry two of them. "
            "A lair that cannot see the sack cannot suit its trap to the roll, so with any plain piles SPLIT averages "
            "at least two thirds of the best haul. No thief that leaves nothing to chance can promise that.",
            "One roll can still leave it with nothing, and against a dragon that looks in the sack it has no "
            "guarantee.",
            CAVEAT,
        ),
        (("split-die", "meet it"), ("good-enough", "its worst lair")),
        "ratio ≤ 3/2, and a lair of one pile over 2/3 of the sack reaches it. Check it: hobbit verify",
    ),
    Leaf(
        "Table 1",
        (
            "“At least” is a dragon: no thief can be sure of a lower ratio. “At most” is a thief: this one never "
            "does worse. The paper leaves the gap between rows 5 and 6 open, and the idol closes it.",
            "Most figures are limits, which a lair only nears.",
        ),
        tuple((claim.lair, f"{claim.setting}: {claim.side} {claim.published}") for claim in TABLE_ONE + BEYOND),
        "To recompute every figure from the game's own code, run: hobbit verify",
        {0: "From the paper:", len(TABLE_ONE): f"Beyond the paper. {CAVEAT}"},
    ),
)
