"""The numbers that a paper prints, each with the range of values that it may stand for."""

import csv
import math
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

from windlib._utils.catalogue import PAPERS_FOLDER

Cell = tuple[str, str, str]  # item, row, column
NOISE = 1e-9  # of floating point


class Printed(NamedTuple):
    """A printed number. Before it was rounded, it lay within `rounding` of `centre`."""

    text: str  # as printed, so that trailing zeros count
    rounding: float
    remark: str  # on our transcription
    offset: float = 0.0  # of the centre from print, for a number that was rounded twice

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def centre(self) -> float:
        return self.value + self.offset

    @property
    def reach(self) -> float:
        """The farthest from print that the number can have been."""
        return self.rounding + abs(self.offset)

    def meets(self, value: float) -> bool:
        """Whether the paper would have printed this value so."""
        return bool(abs(value - self.centre) <= self.rounding + NOISE)


def half_unit(text: str) -> float:
    """Half a unit of a number's last digit.

    >>> half_unit("61.60")
    0.005
    """
    return 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)


def rounded_twice(text: str, step: float, remark: str = "") -> Printed:
    """A number that was rounded to a multiple of `step`, and then to the digits of `text`.

    A speed that is rounded to 0.1 and then multiplied by 1.52 has the step 0.152. Most numbers are
    near no such multiple and are refused, so a table that passes was indeed rounded that way.

    >>> number = rounded_twice("61.6", 0.152)
    >>> round(number.centre, 3), round(number.rounding, 3)
    (61.56, 0.076)
    """
    value, half = float(text), half_unit(text) + NOISE
    least, greatest = math.ceil((value - half) / step), math.floor((value + half) / step)
    if least > greatest:
        raise ValueError(f"No multiple of {step} rounds to {text}.")
    centre = step * (least + greatest) / 2
    return Printed(text, step * (greatest - least + 1) / 2, remark, centre - value)


def _number(line: dict[str, str]) -> Printed:
    text, remark = line["printed"], line["remark"]
    if step := line.get("first_rounded_to"):
        return rounded_twice(text, float(step), remark)
    return Printed(text, float(line["rounding"] or half_unit(text)), remark)


def read_printed(paper: str) -> dict[Cell, Printed]:
    """A paper's numbers, in the order of its printed.csv."""
    numbers = {}
    with (PAPERS_FOLDER / paper / "printed.csv").open(encoding="utf-8", newline="") as file:
        for line in csv.DictReader(file):
            cell = (line["item"], line["row"], line["column"])
            if cell in numbers:
                raise ValueError(f"{paper}: {cell} is transcribed twice")
            numbers[cell] = _number(line)
    return numbers


def published(paper: str, item: str) -> pd.DataFrame:
    """One of a paper's tables, such as "table_3", or the numbers of its "text".

    Rows that are labelled by whole numbers, such as return periods, get them as integers.
    """
    columns: dict[str, dict[int | str, float]] = {}
    for (its_item, row, column), number in read_printed(paper).items():
        if its_item == item:
            columns.setdefault(column, {})[int(row) if row.isdigit() else row] = number.value
    return pd.DataFrame(columns)
