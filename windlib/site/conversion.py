"""Design speeds as gusts and at another height, with IS 875 beside them."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from windlib import is875
from windlib.core.arguments import as_number
from windlib.errors import InputError
from windlib.records.averaging import stated_seconds
from windlib.units import GUST_SECONDS, OPEN_COUNTRY, convert_height, gust_factor

_LONGEST_GUST = 20  # seconds
_HOUR = 3600
_PROFILE_ENDS = 200  # m
_CLEAR_OF_OBSTACLES = 10  # roughness lengths: about the height of the obstacles themselves


@dataclass(frozen=True)
class Conversion:
    """What the user asked for. The fields are `analyse_site`'s arguments of the same names."""

    averaging_seconds: float | None = None
    anemometer_height: float | None = None
    height: float = 10
    roughness: float = OPEN_COUNTRY
    zone: float | None = None
    terrain: int = 2
    k2: float | None = None
    k3: float = 1
    k4: float = 1

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None or field.default is not None:
                as_number(value, field.name)

    @property
    def changes_speeds(self) -> bool:
        return self.averaging_seconds is not None or self.anemometer_height is not None

    @property
    def wanted(self) -> bool:
        return self.changes_speeds or self.zone is not None

    @property
    def outcome(self) -> str:
        """What the converted speeds are, such as "as a 3-second gust at 10 m"."""
        what = "as recorded" if self.averaging_seconds is None else "as a 3-second gust"
        moved = self.anemometer_height is not None
        where = f"{self.height:g} m" if moved else "the anemometer's height"
        return f"{what} at {where}"

    def check(self, record: pd.Series) -> None:
        """Refuse what the record's own labels contradict, and what cannot be done."""
        least, most = stated_seconds(record) or (0, np.inf)
        seconds, daily = self.averaging_seconds, holds_daily_means(record)
        if seconds is not None and (daily or not least <= seconds <= most):
            span = f"{least:g}" if least == most else f"{least:g} to {most:g}"
            gusts = holds_gusts(record)
            kind = "gusts" if gusts else "daily means" if daily else f"{span}-second means"
            remedy = "leave out" if gusts or daily else "correct"
            raise InputError(
                f"Column {record.attrs.get('column', record.name)} holds {kind}, not "
                f"{seconds:g}-second means: {remedy} averaging_seconds."
            )
        if self.anemometer_height is None and self.height != 10 and self.zone is None:
            raise InputError(
                f"To convert to a height of {self.height:g} m, give anemometer_height."
            )

    def factor(self, record: pd.Series) -> float:
        """Means become gusts where they were measured, and gusts then follow their own profile."""
        factor, seconds = 1.0, self.averaging_seconds
        if seconds is not None:
            measured_at = 10 if self.anemometer_height is None else self.anemometer_height
            factor = gust_factor(seconds, height=measured_at, roughness=self.roughness)
        if self.anemometer_height is None:
            return factor
        duration = GUST_SECONDS if self._gives_gusts(record) else _HOUR
        lengths = self.anemometer_height, self.height, self.roughness
        return convert_height(factor, *lengths, averaging_seconds=duration)

    def table(self, design: pd.DataFrame, record: pd.Series) -> pd.DataFrame:
        """The converted speeds and limits, and the standard's speeds if a zone was given."""
        table = self.factor(record) * design[["speed", "low", "high"]]
        if self.zone is not None:
            table["IS 875"] = is875.design_speed(
                self.zone,
                list(design.index),
                terrain=self.terrain,
                height=self.height,
                k2=self.k2,
                k3=self.k3,
                k4=self.k4,
            )
        return table

    def warnings(self, record: pd.Series) -> Iterator[str]:
        """A sentence for each reason not to trust the conversion, or the comparison."""
        if self.changes_speeds:
            yield from self._warnings_on_profile(record)
        if self.zone is not None:
            yield from self._warnings_on_standard(record)
        yield from self._without_effect()

    def _gives_gusts(self, record: pd.Series) -> bool:
        return self.averaging_seconds is not None or holds_gusts(record)

    def _warnings_on_profile(self, record: pd.Series) -> Iterator[str]:
        heights = (
            [10.0] if self.anemometer_height is None else [self.anemometer_height, self.height]
        )
        if min(heights) < _CLEAR_OF_OBSTACLES * self.roughness:
            yield (
                f"With a roughness of {self.roughness:g} m, a height of {min(heights):g} m is "
                "among the obstacles, where no profile holds: the conversion is only a guide."
            )
        if max(heights) > _PROFILE_ENDS:
            yield f"The profile holds up to {_PROFILE_ENDS} m, and is only a guide above that."
        unlabelled = self.averaging_seconds is None and stated_seconds(record) is None
        if unlabelled and self.anemometer_height != self.height:
            yield (
                "The record does not say what it holds, so it was moved on the profile of mean "
                "speeds. If these are gusts, which change less, give averaging_seconds as 3."
            )

    def _warnings_on_standard(self, record: pd.Series) -> Iterator[str]:
        if not self._gives_gusts(record):
            yield (
                "IS 875 gives 3-second gusts, and these speeds may be means: "
                "give averaging_seconds."
            )
        if self.anemometer_height is None and self.height != 10:
            yield f"IS 875 is for {self.height:g} m; to match it, give anemometer_height."
        nearest = is875.terrain_category(self.roughness)
        if self.k2 is None and nearest != self.terrain:
            yield (
                f"terrain and roughness describe different ground: IS 875's speed is for category "
                f"{self.terrain}, and the record's for a roughness of {self.roughness:g} m, which "
                f"is category {nearest}. Make them agree before you compare the two."
            )

    def _without_effect(self) -> Iterator[str]:
        rules = {
            "without zone": (self.zone is None, ["terrain", "k2", "k3", "k4"]),
            "beside k2": (self.zone is not None and self.k2 is not None, ["terrain"]),
            "without anemometer_height or averaging_seconds": (
                not self.changes_speeds,
                ["roughness"],
            ),
        }
        usual = Conversion()
        for when, (applies, keys) in rules.items():
            changed = [key for key in keys if getattr(self, key) != getattr(usual, key)]
            if applies and changed:
                yield f"Setting {', '.join(changed)} has no effect {when}."


def holds_gusts(record: pd.Series) -> bool:
    stated = stated_seconds(record)
    return stated is not None and stated[1] <= _LONGEST_GUST


def holds_daily_means(record: pd.Series) -> bool:
    stated = stated_seconds(record)
    return stated is not None and stated[0] > _HOUR
