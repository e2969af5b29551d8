"""The checker of SPLIT's proof accepts the table, and no spoiled copy of it."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from hobbit_tui.lab import split_proof
from hobbit_tui.lab.split_proof import CASES, DIE, A, B, C, D, E, covered, faults, left_over, room_left
from tests.support import ROOT

RATIO, NUDGE = Fraction(3, 2), Fraction(1, 1000)


def found(ratio=RATIO, die=DIE, cases=CASES):
    return "; ".join(faults(ratio, die, cases))


def swapped(items, at, new):
    return (*items[:at], new, *items[at + 1 :])


def each_heavy():
    return [(row, at, heavy) for row, case in enumerate(CASES) for at, heavy in enumerate(case)]


def found_with(row, at, heavy):
    return found(cases=swapped(CASES, row, swapped(CASES[row], at, heavy)))


def test_the_table_proves_three_halves_and_no_less():
    assert not found()
    assert "spends more than the budget" in found(ratio=RATIO - NUDGE)


def test_the_checker_imports_nothing_from_the_game():
    assert "hobbit_tui" not in Path(split_proof.__file__).read_text(encoding="utf-8")


def test_the_docs_print_the_table_that_is_checked():
    names = {A: "A", B: "B", C: "C", D: "D", E: "E"}
    page = (ROOT / "docs" / "beyond.md").read_text(encoding="utf-8")
    for number, case in enumerate(CASES, 1):
        spans = [f"({heavy.above}, {heavy.up_to}]" for heavy in case]
        payments = [" + ".join(f"{part} {names[pouch]}" for pouch, part in heavy.payment.items()) for heavy in case]
        room = room_left(case)
        cells = [number, "; ".join(spans) or "none", "; ".join(payments) or "nothing", room]
        cells.append(covered(left_over(RATIO, DIE, case), room))
        assert f"| {' | '.join(map(str, cells))} |" in page


def test_the_infimum_is_the_least_value_just_above_any_weight_at_which_a_count_changes():
    for case in CASES:
        left, room = left_over(RATIO, DIE, case), room_left(case)
        edges = {pouch / count for pouch in left for count in range(1, 60)}
        limits = [
            edge * sum(part * (pouch // (edge + NUDGE**3)) for pouch, part in left.items())
            for edge in edges
            if edge < min(room, E)
        ]
        assert covered(left, room) == min(limits)


def test_every_payment_fails_if_any_part_is_lowered_or_removed():
    for row, at, heavy in each_heavy():
        for pouch, part in heavy.payment.items():
            for less in (part - NUDGE, 0):
                spoiled = heavy._replace(payment={**heavy.payment, pouch: less})
                assert f"case {row + 1} pays too little" in found_with(row, at, spoiled)


@pytest.mark.parametrize(
    ("row", "payment", "fault"),
    [
        (2, {A: Fraction(1, 2) + NUDGE}, "case 3 spends more than the budget"),
        (8, {Fraction(9, 10): NUDGE}, "case 9 spends more than the budget"),
        (8, {E: NUDGE}, "case 9 does not cover a room of 1/3"),
        (8, {E: -NUDGE}, "case 9 has a negative payment"),
    ],
)
def test_a_payment_may_not_take_what_is_not_there_or_is_needed_elsewhere(row, payment, fault):
    heavy = CASES[row][0]
    assert found_with(row, 0, heavy._replace(payment={**heavy.payment, **payment})) == fault


def test_every_case_is_needed():
    for row in range(len(CASES)):
        assert "no case has" in found(cases=CASES[:row] + CASES[row + 1 :])


def test_no_span_can_be_narrowed_at_either_end():
    for row, at, heavy in each_heavy():
        assert "no case has" in found_with(row, at, heavy._replace(above=heavy.above + NUDGE))
        assert "no case has" in found_with(row, at, heavy._replace(up_to=heavy.up_to - NUDGE))


def test_no_span_can_reach_higher_on_the_same_payment():
    for row, at, heavy in each_heavy():
        assert "pays too little" in found_with(row, at, heavy._replace(up_to=heavy.up_to + NUDGE))


def test_a_case_that_cannot_happen_does_no_harm():
    over_three_fifths, partner = CASES[7]
    assert not found(cases=(*CASES, (over_three_fifths, partner._replace(above=D))))


def test_no_pouch_can_be_changed_or_removed():
    for face, pouches in enumerate(DIE):
        for at, pouch in enumerate(pouches):
            larger, smaller = (swapped(pouches, at, pouch + change) for change in (NUDGE, -NUDGE))
            assert f"face {face + 1} do not fit" in found(die=swapped(DIE, face, larger))
            for spoiled in (smaller, pouches[:at] + pouches[at + 1 :]):
                assert re.search("more than the budget|does not cover", found(die=swapped(DIE, face, spoiled)))
