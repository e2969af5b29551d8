"""Piles in tables, as spreadsheets and people save them. Every row and column is used, noted or refused."""

from hobbit_tui.storage.sheets.piles import read_sheet
from hobbit_tui.storage.sheets.plain import split_text
from hobbit_tui.storage.sheets.writing import sheet_text, write_sheet

__all__ = ["read_sheet", "sheet_text", "split_text", "write_sheet"]
