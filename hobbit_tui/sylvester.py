"""Sylvester's sequence, and the two bounds of the paper that grow out of it."""

from fractions import Fraction
from functools import cache
from math import prod


@cache
def sylvester(n: int) -> int:
    """aₙ: 2, 3, 7, 43, 1807, …"""
    return 2 if n == 1 else sylvester(n - 1) * (sylvester(n - 1) - 1) + 1


def focus_floor(n: int) -> Fraction:
    """S_N: the ratio that N Sylvester piles force on FOCUS. It rises to S∞."""
    return sum((Fraction(1, sylvester(i) - 1) for i in range(1, n + 1)), Fraction(0))


def focus_ceiling(n: int) -> Fraction:
    """T_N: a ratio that FOCUS never exceeds (Theorem 2). It falls to S∞."""
    return Fraction(sylvester(n), (sylvester(n) - 1) ** 2) + focus_floor(n - 1)


@cache
def dragon_bound(n: int) -> Fraction:
    """c_N, the largest root of the paper's equation (7), from below and to within 2⁻⁶⁴."""

    def excess(c: Fraction) -> Fraction:
        def tail(first: int) -> Fraction:
            return prod((c - Fraction(1, sylvester(j) - 1) for j in range(first, n + 1)), start=Fraction(1))

        spare = sum(tail(i + 1) / (sylvester(i) - 1) for i in range(3, n + 1))
        return tail(1) - tail(3) / 2 - (c - Fraction(1, 2)) * spare

    # Divided by tail(2), the excess rises with c from 1 on, so this root is the largest.
    low, high = Fraction(1), Fraction(2)
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return low
