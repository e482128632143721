"""From text to a table: its separator, its header and where its rows begin."""

import re
from collections import Counter
from itertools import pairwise

from windlib._utils.dates import layout
from windlib.errors import InputError
from windlib.reading.decoding import HEAD_BYTES
from windlib.reading.names import is_no_speed, is_wind
from windlib.reading.providers import Provider, recognise
from windlib.reading.request import ANY_TABLE
from windlib.reading.speeds import BLANKS, NUMBER, is_speed
from windlib.reading.tables import SAMPLE, Table, Text, kind, split, usual_kind
from windlib.units import split_label

TIME_NAME = re.compile(r"date|time|datum|year|jahr|fecha|年|^(yy|yr|day)", re.IGNORECASE)
# In a lone column, what is a faulty value rather than its name: inf, #N/A, 45*, about 21.5.
_FAULTY = re.compile(r"-?inf\w*|#[A-Z/0]+[!?]?|\W*\d+\W*|(\w+\W+)?\W*\d+[.,]\d+\W*", re.I)
_SEPARATORS = ("\t", ";", "|", ",", " ")
_CLOCK_AND_MORE = re.compile(r"(\d+:[\d:]+|[AP]M)[,;|]", re.IGNORECASE)
_NO_SEPARATOR = "\x1f"
_HEAD_LINES = 300


def first_lines(data: bytes) -> list[str]:
    raw = data[:HEAD_BYTES].split(b"\n", _HEAD_LINES)
    cut_short = len(raw) > _HEAD_LINES or len(data) > HEAD_BYTES
    return [line.decode() for line in (raw[:-1] if cut_short else raw)]


def find_table(data: bytes) -> Table:
    """The table in a text, whatever stands above it."""
    lines = first_lines(data)
    separator = find_separator(lines)
    rows = [split(line, separator) for line in lines]
    start, kinds = _first_row(rows)
    header, start = _header(rows, start, kinds, separator)
    names = [""] * len(kinds)
    warnings: list[str] = []
    if header is not None:
        names = _names(rows, header, start, separator)
        names, warnings = _fit_to_rows(names, rows[start : start + SAMPLE], kinds, separator)
    names = [name or str(number) for number, name in enumerate(names, 1)]
    provider = recognise("\n".join(lines[: start + 1]), names)
    if provider and provider.names:
        names, header, warnings = provider.names.split(), None, []
    return table_at(data, separator, names, header, start, provider, tuple(warnings))


def table_at(
    data: bytes,
    separator: str,
    names: list[str],
    header: int | None,
    start: int,
    provider: Provider | None,
    warnings: tuple[str, ...] = (),
) -> Table:
    """The table whose header and first row are these lines of the text, counted from 0."""
    lines = first_lines(data)
    above = [split(line, separator) for line in lines[:start]]
    offset = sum(len(line.encode()) + 1 for line in lines[:start])
    sampled = lines[start : start + SAMPLE] + _spread(data, offset)
    least = len(names) if separator == " " and not provider else 0
    return Table(
        names=names,
        notes=_columns([] if header is None else above[header + 1 :], len(names)),
        sample=_columns([split(line, separator) for line in sampled], len(names)),
        rows=Text(memoryview(data)[offset:], separator, start + 1, least),
        head="\n".join(lines[: start + 1]),
        title=[row for row in above[:header] if any(row)],
        above=frozenset(cell for row in above for cell in enumerate(row)),
        provider=provider,
        warnings=warnings,
    )


def _spread(data: bytes, offset: int) -> list[str]:
    """Lines from all through the file, since a column may be empty for years."""
    places = range(offset, len(data), len(data) // SAMPLE + 1)
    starts = sorted({data.find(b"\n", place) + 1 for place in places} - {0})
    pieces = (data[start : start + 20_000].partition(b"\n")[0] for start in starts)
    return [piece.decode("utf-8", "replace") for piece in pieces]


def _columns(rows: list[list[str]], width: int) -> list[list[str]]:
    return [[row[i] for row in rows if i < len(row) and row[i] not in BLANKS] for i in range(width)]


def find_separator(lines: list[str]) -> str:
    """The first separator that sets a time apart in most rows, or else a number."""
    lines = [line for line in lines if line.strip()]
    numeric = [line for line in lines if re.search(r"\d", line)]
    body = numeric[len(numeric) // 2 :][:15]
    for wanted in ({"date", "year"}, {"number"}):
        for separator in _SEPARATORS:
            rows = [split(line, separator) for line in body]
            if separator == " ":  # not the spaces within a date, before the true separator
                rows = [[] if any(map(_CLOCK_AND_MORE.match, row)) else row for row in rows]
            if separator == "," and _splits_a_number(lines, rows):
                continue
            fits = sum(len(row) > 1 and not wanted.isdisjoint(map(kind, row)) for row in rows)
            if fits > len(rows) / 2:
                pairs = "number" in wanted and separator == ","
                return _NO_SEPARATOR if pairs and _decimal_commas(lines, body) else separator
    return _NO_SEPARATOR


def _splits_a_number(lines: list[str], rows: list[list[str]]) -> bool:
    """Whether "2024-01-31 12,5" is a date and a speed of 12.5, as it is if no header parts them."""
    ends_in_hour = any((layout(row[0]) or "").endswith(" %H") for row in rows if row)
    headers = (line for line in lines if "," in line and not line.lstrip()[0].isdigit())
    return ends_in_hour and not any(headers)


def _decimal_commas(lines: list[str], body: list[str]) -> bool:
    """Whether lines such as 23,5 are one column, which only a header can tell."""
    if not all(NUMBER.fullmatch(line.strip()) for line in body):
        return False
    first = next(i for i, line in enumerate(lines) if NUMBER.fullmatch(line.strip()))
    if first == 0:
        raise InputError(f"{lines[0]!r} could be one number or two; add a header line.")
    names = split(lines[first - 1], ",")
    return len(names) == 1 or not split_label(names[-1])[0]


def _first_row(rows: list[list[str]]) -> tuple[int, list[str]]:
    """The first row that is like the later ones, and the kind of each of their cells."""
    data = [row for row in rows if any(kind(cell) != "text" for cell in row)]
    body = data[len(data) // 2 :][:SAMPLE]
    width = Counter(map(len, body)).most_common(1)[0][0] if body else 0
    kinds = [usual_kind(column) for column in _columns(body, width)]
    key = next((wanted for wanted in ("date", "year") if wanted in kinds), None)
    fitting = [
        number
        for number, row in enumerate(rows)
        if (key in map(kind, row[kinds.index(key) :][:1]) if key else _has_numbers(row, kinds))
        and (len(row) > 1 or width == 1)
    ]
    if not fitting:
        raise InputError(f"it has no rows of numbers; give a table of wind speeds, or {ANY_TABLE}.")
    # A line or two of details ("Exported, 2024-01-31") may look like data, but a header follows.
    whole = (len(rows[i]) == width and _has_numbers(rows[i], kinds) for i in fitting)
    details = next((count for count, found in enumerate(whole) if key and found), 8)
    for skipped in range(min(8, details, (len(fitting) - 1) // 2), 0, -1):
        for number in range(fitting[skipped - 1] + 1, fitting[skipped]):
            row = rows[number]
            words = [cell for cell in row if cell not in BLANKS and kind(cell) == "text"]
            named = not key or any(TIME_NAME.search(word) for word in words)
            if named and len(words) >= max(2, width - 1) and row not in rows[:number]:
                return fitting[skipped], kinds
    return fitting[0], kinds


def _has_numbers(row: list[str], kinds: list[str]) -> bool:
    """Whether a row has numbers, and no words, in the columns of numbers."""
    cells = [cell for cell, usual in zip(row, kinds, strict=False) if usual == "number"]
    found = {kind(cell) for cell in cells if cell not in BLANKS}
    return bool(found) and found <= {"number", "year"}


def _header(
    rows: list[list[str]], start: int, kinds: list[str], separator: str
) -> tuple[int | None, int]:
    """The header's place, if there is one, and the first row's.

    The header is the likeliest of the last lines above the data: not a title, nor the units, nor
    the names of the station's details. A row with a faulty time or speed is still data, to be
    refused or listed as such.
    """
    above = [number for number in range(start) if any(rows[number])]
    while above and _is_faulty_row(rows[above[-1]], kinds, topmost=len(above) == 1):
        start = above.pop()
    scores = {}
    for number in above[-6:]:
        cells = _header_cells(rows[number], separator)
        if _could_be_header(cells, kinds, separator):
            values_between = any(any(map(is_speed, row)) for row in rows[number + 1 : start])
            scores[number] = _header_score(cells, kinds, values_between)
    if not scores:
        return None, start
    header = max(reversed(scores), key=scores.__getitem__)
    data = (i for i in range(header + 1, start) if any(map(is_speed, rows[i])))
    return header, next(data, start)


def _could_be_header(cells: list[str], kinds: list[str], separator: str) -> bool:
    width, filled = len(kinds), len(kinds) - kinds.count("empty")
    several = len(set(cells) - {""}) > 1 or (len(cells) == 2 and not cells[0])
    # Where spaces part the cells, they also part the words of a name, or of a title.
    as_wide = len(cells) in (width, width - 1) or bool(TIME_NAME.search(cells[0]))
    return (filled == 1 or several) and (separator != " " or as_wide)


def _header_score(cells: list[str], kinds: list[str], values_between: bool) -> tuple[int, ...]:
    """The signs of a header, the strongest first."""
    width = len(kinds)
    names = {cell for cell in cells if split_label(cell)[0] and kind(cell) == "text"}
    names_a_time = width > 1 and any(TIME_NAME.search(name) for name in names)
    over_the_time = any(
        TIME_NAME.search(cell) and below in ("date", "year")
        for cell, below in zip(cells, kinds, strict=False)
    )
    return (
        names_a_time or len(cells) >= width,
        not values_between and (len(names) > 1 or over_the_time),
        names_a_time and over_the_time,
        names_a_time,
        min(len(names), width),
    )


def _is_faulty_row(row: list[str], kinds: list[str], *, topmost: bool) -> bool:
    if len(kinds) == 1:
        return row[0] in BLANKS or bool(_FAULTY.fullmatch(row[0]))
    # Stations' numbers make a header that looks like data, but for its first cell.
    header = any(map(TIME_NAME.search, row)) or (topmost and not row[0])
    header |= ",1,2,3,4,5,6,7,8," in ",".join(cell.lstrip("0") for cell in row)  # days or months
    undated = {"date", "year"}.isdisjoint(kinds)  # then a station's name may follow its number
    numbers = _has_numbers(row, kinds) or (undated and any(map(is_speed, row)))
    return len(row) == len(kinds) and numbers and not header


def _header_cells(row: list[str], separator: str) -> list[str]:
    if separator == " ":  # a unit in brackets belongs to the name before it
        return re.findall(r"[^\0]+(?:\0[(\[].*?[)\]])?", "\0".join(row).lstrip("#\0") or "#")
    return [row[0].lstrip("# "), *row[1:]]


def _names(rows: list[list[str]], header: int, start: int, separator: str) -> list[str]:
    cells = _header_cells(rows[header], separator)
    names = [" ".join(cell.replace("\0", " ").split()) for cell in cells]
    if separator == " " and len(rows[start]) == 2 < len(names):
        names = [names[0], " ".join(names[1:])]
    # Names that repeat are told apart by the line below, and then by the line above.
    for other, joined in ((header + 1, "{name} {cell}"), (header - 1, "{cell} {name}")):
        cells = rows[other] if 0 <= other < start and len(rows[other]) == len(names) else []
        names = [
            joined.format(name=name, cell=cells[i]).strip()
            if cells and cells[i] not in BLANKS and names.count(name) > 1
            else name
            for i, name in enumerate(names)
        ]
    return names


def _fit_to_rows(
    names: list[str], rows: list[list[str]], kinds: list[str], separator: str
) -> tuple[list[str], list[str]]:
    """A header that is shorter than its rows, with a blank for each cell that it does not name.

    Where that is unclear there is a warning, or the header stays short and the rows are refused.
    """
    unnamed = kinds[len(names) :]
    if len(rows[0]) <= len(names) or set(unnamed) <= {"empty"}:
        return names, []
    if len(unnamed) == 1 and (place := _unnamed_place(names, rows, kinds, separator)) is not None:
        return [*names[:place], "", *names[place:]], []
    has_points = any("." in cell and is_speed(cell) for row in rows for cell in row)
    like_decimals = all(re.fullmatch(r"\d\d?", cell) for cell in rows[0][len(names) :] if cell)
    if separator == "," and like_decimals and not has_points:
        return names, []
    split_text = ("text", "text") in pairwise(kinds[: len(names)])
    warning = (
        f"its rows have {len(kinds)} cells and its header {len(names)} names, which were given to "
        "the first cells; check that they line up."
    )
    return names + [""] * len(unnamed), [warning] if split_text or "number" in unnamed else []


def _unnamed_place(
    names: list[str], rows: list[list[str]], kinds: list[str], separator: str
) -> int | None:
    """The place of a time of day or of a row's label, which headers often leave out."""
    if "clock" in kinds[: len(names)]:
        place = kinds.index("clock")
        if separator == " " or not re.search("(?i)time|h(ou)?r|hora|zeit|heure", names[place]):
            return place
    begins_with_time = kinds[0] in ("date", "year")
    if begins_with_time and TIME_NAME.search(names[0]):
        return None
    if begins_with_time and (is_wind(names[0]) or is_no_speed(names[0])):
        return 0
    if separator == " " or (TIME_NAME.search(names[0]) and kinds[1] in ("date", "year")):
        return 0
    numbered = [row[0] for row in rows[:3] if row] == ["1", "2", "3"]
    return 0 if numbered and "." in rows[0][-1] else None
