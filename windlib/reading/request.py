"""What the user asks of the reader, checked once."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from windlib._utils.wording import as_list
from windlib.errors import InputError
from windlib.units import canonical

ANY_TABLE = "open it with pandas or xarray, and give read_wind the DataFrame or DataArray"
"""The last remedy that a refusal offers."""


class NothingWanted(InputError):
    """A table without the rows that were asked for. Among several files it is passed over."""


@dataclass(kw_only=True)
class Request:
    """The arguments of `read_wind` or, if `several`, of `read_stations`."""

    column: str | int | None
    units: str | None
    stations: list[Any]
    several: bool
    dayfirst: bool | None
    time: Any
    first_year: int | None
    missing: Any
    sheet: Any
    member: Any
    encoding: str | None
    where: Any
    components: Any

    def __post_init__(self) -> None:
        if self.dayfirst not in (None, True, False):
            raise InputError(f"dayfirst is {self.dayfirst!r}: give it as true or false.")
        if self.first_year is not None and self.first_year not in range(1700, 2200):
            raise InputError(f"first_year is {self.first_year!r}: give a year such as 1961.")
        if self.where is not None and not isinstance(self.where, Mapping):
            raise InputError(
                f"where is {self.where!r}: give a column and its value, such as {{element: WSF5}}."
            )
        self.units = None if self.units is None else canonical(self.units)
        self.member = None if self.member is None else str(self.member)
        self.missing = as_list(self.missing)
        self.where = {column: as_list(values) for column, values in (self.where or {}).items()}
        self.components = self._two_components()

    def _two_components(self) -> list[Any]:
        given = as_list(self.components)
        names = str(given[0]).split(",") if len(given) == 1 else given
        if names and (len(names) != 2 or names[0] == names[1]):
            raise InputError(
                f"components is {self.components!r}: give two columns, such as u10,v10."
            )
        if names and self.column is not None:
            raise InputError("Both column and components were given: give one of them.")
        return [str(name).strip() for name in names]
