"""From cells to speeds: decimal marks, calms, quality marks and the codes for a missing value."""

import re
import unicodedata
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.missing_codes import NINES
from windlib.errors import InputError
from windlib.reading.providers import Provider, entry
from windlib.units import convert

NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
BLANKS = ("", "-", "--", "---", "NA", "N/A", "n/a", "na", "NaN", "nan", "NAN", "null", "NULL", "MM")
REASONS = (
    "", "missing", "code for a missing value", "not a number", "rejected by the provider",
    "incomplete, says the provider", "repeated header", "no time",
)  # fmt: skip
GOOD, MISSING, _CODE, _TEXT, _REJECTED, INCOMPLETE, _HEADER, NO_TIME = range(len(REASONS))
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: a thousand and more, or one and a bit
_NO_WIND = 95  # m/s; a row of nines above it can only be a code


def is_speed(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell)) or cell.casefold() == "calm"


def decimal_mark(cells: list[str]) -> str:
    """The mark that most of these numbers use. A few such as 1,234 prove nothing."""
    numbers = [cell for cell in cells if NUMBER.fullmatch(cell)]
    commas = [cell for cell in numbers if "," in cell]
    proven = len(commas) > len(numbers) / 2 or not all(map(_GROUPED.fullmatch, commas))
    return "," if proven and len(commas) > sum("." in cell for cell in numbers) else "."


def parse_speeds(
    cells: pd.Series,
    decimal: str,
    provider: Provider | None,
    missing: list[Any],
    above: Collection[str] = (),
    *,
    strict: bool = True,
) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's number, and its place in REASONS, which is GOOD for one that stays.

    A word is dropped. A cell with digits that is no number may be a storm, so if `strict` it is
    refused. `above` holds the column's cells above the rows, which return where files were joined.
    """
    if cells.dtype.kind in "fiu":
        values = cells.to_numpy(dtype=float)
        reasons = np.isnan(values) * np.int8(MISSING)
    else:
        codes, distinct = pd.factorize(cells)
        words = {str(mark) for mark in missing if not NUMBER.fullmatch(str(mark))}
        header = {cell for cell in above if cell and not is_speed(cell)}
        read = [
            (np.nan, _HEADER)
            if str(cell).strip() in header
            else _cell(cell, decimal, provider, words)
            for cell in distinct
        ]
        if strict and None in read:
            row = int(np.argmax(codes == read.index(None)))
            raise InputError(
                f"line {cells.index[row]} has {str(cells.iloc[row])[:40]!r}, which is no plain "
                "number; correct it, or give it as missing."
            )
        table = np.array([*(each or (np.nan, _TEXT) for each in read), (np.nan, MISSING)])
        values, reasons = table[codes, 0], table[:, 1].astype(np.int8)[codes]
    stated = [float(str(mark).replace(",", ".")) for mark in missing if NUMBER.fullmatch(str(mark))]
    reasons[np.isin(values, [*stated, *(provider.missing if provider else ())])] = _CODE
    reasons[np.isinf(values)] = _TEXT
    return values, reasons


def _cell(
    cell: Any, decimal: str, provider: Provider | None, missing: set[str]
) -> tuple[float, int] | None:
    if type(cell) in (int, float):
        return cell, GOOD
    text = unicodedata.normalize("NFKC", str(cell)).replace("−", "-").strip()
    if text in missing or text in BLANKS:
        return np.nan, MISSING
    verdict = _verdict(text, provider, "*") if provider else GOOD
    if verdict == _REJECTED:
        return np.nan, verdict
    if provider and provider.number:
        text = re.sub(provider.number, r"\1", text)
    if NUMBER.fullmatch(text):
        ambiguous = _GROUPED.fullmatch(text) and decimal not in text
        return None if ambiguous else (float(text.replace(",", ".")), verdict)
    if text.casefold() == "calm":
        return 0.0, GOOD
    return None if re.search(r"\d", text.replace("#DIV/0!", "")) else (np.nan, _TEXT)


def _verdict(mark: str, provider: Provider, column: str) -> int:
    """What a provider's quality mark says of a speed in this column."""
    rejected = entry(provider.rejected, column) or provider.rejected.get("*")
    if rejected and re.search(rejected, mark):
        return _REJECTED
    return INCOMPLETE if provider.incomplete and re.search(provider.incomplete, mark) else GOOD


def mark_flagged(
    reasons: np.ndarray, flags: list[pd.Series], provider: Provider, column: str
) -> None:
    """Mark the speeds that the provider's columns of flags speak against."""
    marks = np.add.reduce([each.fillna("").to_numpy(dtype=object) + "|" for each in flags])
    codes, distinct = pd.factorize(marks)
    verdicts = [_verdict(re.sub(r" |\.0\b", "", mark), provider, column) for mark in distinct]
    unmarked = reasons == GOOD
    reasons[unmarked] = np.array(verdicts, dtype=np.int8)[codes[unmarked]]


def keep_high_incomplete(values: np.ndarray, reasons: np.ndarray) -> None:
    """An incomplete maximum above the upper quartile stays, since anemometers fail in storms."""
    incomplete = reasons == INCOMPLETE
    if incomplete.any() and (reasons == GOOD).any():
        reasons[incomplete & (values > np.quantile(values[reasons == GOOD], 0.75))] = GOOD


def mark_nines(values: np.ndarray, reasons: np.ndarray, units: str, *, ask: bool) -> None:
    """Mark as codes the rows of nines that no wind reaches.

    99 knots or 99.9 km/h can be a wind. If such a value stands apart from the rest, or is far
    commoner than its neighbours, and `ask` is set, the user has to say which it is.
    """
    rare = np.flatnonzero(((values >= NINES[0]) | (values <= -NINES[0])) & (reasons == GOOD))
    nines = rare[np.isin(np.abs(values[rare]), NINES)]
    certain = (values[nines] < 0) | (convert(values[nines], units, "m/s") > _NO_WIND)
    reasons[nines[certain]] = _CODE
    for value in np.unique(values[nines[~certain]]) if ask else ():
        good = values[reasons == GOOD]
        count = np.sum(good == value)
        near = np.sum(np.abs(good / value - 1) <= 0.25) - count
        if near == 0 or count > max(near, 2):
            raise InputError(
                f"{value:g} {units} ({count} of the values) could be a wind or a code for none; "
                f"give {value:g} in missing if it is a code, or 'none' if it is a wind."
            )
