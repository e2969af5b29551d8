"""Recomputing the paper's table."""

from hobbit_tui.lab import verify
from hobbit_tui.lairs import DRAGONS
from tests.dragons import misprinted
from tests.support import hobbit, hobbit_json


def test_verify_recomputes_table_one():
    report = hobbit_json("verify")
    assert report["ok"]
    assert [round(row["computed"], 4) for row in report["rows"]] == [1.5, 1.5, 1.2, 1.3333, 1.5878, 1.691]
    assert [row["coverage"] for row in report["rows"]] == ["exhaustive", "sampled"] * 3
    assert [round(row["computed"], 4) for row in report["beyond"]] == [1.69, 1.2019, 1.2524]
    assert "not peer reviewed" in report["caveat"]


def test_verify_fails_on_a_mismatch(monkeypatch):
    wrong = misprinted(DRAGONS["5"]())
    monkeypatch.setitem(DRAGONS, "5", lambda: wrong)
    monkeypatch.setattr(verify, "TABLE_ONE", verify.TABLE_ONE[4:5])
    result = hobbit("verify")
    assert result.exit_code == 1 and "MISMATCH" in result.stdout
