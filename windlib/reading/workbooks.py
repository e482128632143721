"""From an xlsx workbook to the text of each sheet that is wanted, and the month that it is of."""

import csv
import io
import re
import warnings
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from windlib._utils.date_reader import full_years
from windlib._utils.dates import YEAR, are_the_months, month_number
from windlib._utils.wording import as_list, listed
from windlib.errors import InputError
from windlib.reading.decoding import HEAD_BYTES
from windlib.reading.names import words
from windlib.reading.request import ANY_TABLE, Request

_NUMBER = re.compile(r"(?:^|\t)-?\d[\d.,]*(?=[\t\r])", re.MULTILINE)
_ONE_TO_TWELVE = [str(month) for month in range(1, 13)]


@dataclass
class Sheet:
    title: str
    text: str
    year: int | None = None
    month: int | None = None
    warning: str = ""


def sheets(data: bytes, file: str, request: Request) -> list[Sheet]:
    """The sheets that are asked for, or else the only table, or those named by month or year."""
    titles, found = _read(data, request)
    tables = [sheet for sheet in found if len(_NUMBER.findall(sheet.text[:HEAD_BYTES])) > 1]
    if not tables and request.sheet is None:
        raise InputError("no sheet has rows of numbers; give a table of wind speeds.")
    for sheet in tables:
        sheet.year, sheet.month = _period(sheet.title)
    if _are_months_in_turn(tables, request):
        for month, sheet in enumerate(tables, 1):
            year = re.search(r"\d{4}", sheet.title)
            sheet.year, sheet.month = int(year[0]) if year else None, month
    if request.sheet is None and len(tables) > 1:
        periods = [sheet for sheet in tables if sheet.year is not None or sheet.month]
        rest = [sheet.title for sheet in tables if sheet not in periods]
        tables = periods if len(periods) > max(len(rest), 1) else []
        if tables and rest:
            tables[0].warning = f"only months and years were read, and not {listed(rest)}."
    if not tables:
        raise InputError(
            f"the workbook has the sheets {listed(titles)}; give sheet as the one with the speeds, "
            "or as '*' for all."
        )
    _complete_years(tables, file, request.first_year)
    return tables


def _read(data: bytes, request: Request) -> tuple[list[str], list[Sheet]]:
    """The titles of all the sheets, and the sheets that `sheet` allows."""
    import openpyxl

    found = []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of styles and extensions that it skips
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for page in book.worksheets:
                if request.sheet is None or _is_asked_for(page.title, request.sheet):
                    page.reset_dimensions()  # some programs state too few rows
                    text = io.StringIO()
                    csv.writer(text, delimiter="\t").writerows(page.values)
                    found.append(Sheet(page.title, text.getvalue()))
    except Exception as error:  # openpyxl lets out whatever its XML parser raises
        raise InputError(f"the workbook is damaged; save it again, or {ANY_TABLE}.") from error
    return [page.title for page in book.worksheets], found


def _is_asked_for(title: str, sheet: object) -> bool:
    return any(fnmatchcase(title.casefold(), str(each).casefold()) for each in as_list(sheet))


def _are_months_in_turn(tables: list[Sheet], request: Request) -> bool:
    """Whether twelve sheets are the months in another language, or by number in a given year."""
    titles = [sheet.title for sheet in tables]
    if [title.lstrip("0") for title in titles] == _ONE_TO_TWELVE:
        return request.first_year is not None
    return are_the_months(titles) and not all(sheet.month for sheet in tables)


def _period(title: str) -> tuple[int | None, int | None]:
    """The year and month of a title that has nothing else. The year may have two digits.

    >>> _period("March 11"), _period("2011-03"), _period("2011"), _period("Mast 7")
    ((11, 3), (2011, 3), (2011, None), (None, None))
    """
    parts = re.findall(r"\d+月|\d+|[^\W\d年]+", words(title))
    years = [int(part) for part in parts if YEAR.fullmatch(part)]
    months = [month for month in map(month_number, parts) if month]
    short = [int(part) for part in parts if part.isdecimal() and len(part) <= 2]
    if years and not months:
        months, short = [number for number in short if 1 <= number <= 12], []
    years += short if months else []
    if len(years) > 1 or len(months) > 1 or len(years) + len(months) < len(parts):
        return None, None
    return next(iter(years), None), next(iter(months), None)


def _complete_years(tables: list[Sheet], file: str, first_year: int | None) -> None:
    """Give each month's sheet its full year, from `first_year` or else from the file's name."""
    in_name = {int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", file)}
    named_year = in_name.pop() if len(in_name) == 1 else None
    months = [sheet for sheet in tables if sheet.month]
    if short := [sheet for sheet in months if sheet.year is not None and sheet.year < 100]:
        confirmed = named_year and named_year % 100 in [sheet.year for sheet in short]
        start = first_year or (named_year - 50 if named_year and confirmed else None)
        for sheet in short:
            sheet.year = int(full_years(np.array(sheet.year), start)) if start else None
    elif months and all(sheet.year is None for sheet in months):
        if year := first_year or named_year:
            _count_years(months, year)
        if year and not first_year:
            first = months[0]
            first.warning = f"{year} was taken from the file's name; give first_year to confirm."


def _count_years(months: list[Sheet], first_year: int) -> None:
    """Sheets that run on from month to month begin a new year with each January."""
    steps = np.diff([sheet.month or 0 for sheet in months], prepend=months[0].month or 0)
    in_order = (steps[1:] % 12 == 1).all()
    for sheet, new_years in zip(months, np.cumsum(steps == -11), strict=True):
        sheet.year = first_year + int(new_years if in_order else 0)
