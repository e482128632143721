"""What every notebook does alike: check its parameters, read data, show and save results."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from windlib import plots
from windlib._utils.catalogue import NAMES
from windlib._utils.caught import caught_warnings
from windlib.errors import InputError
from windlib.records import block_maxima, dropped_rows, maxima_warnings
from windlib.runs import images, inputs, markup, notebooks, parameters, table_markup
from windlib.runs.folders import Folder
from windlib.runs.session import Session
from windlib.runs.settings import (
    data_paths,
    figure_formats,
    in_all_formats,
    new_manifest,
    result_names,
    settle,
)
from windlib.runs.tables import table_bytes

MOST_ROWS = 30
_READING = ("column", "units", "station", "dayfirst", "options", "data_kind")


class Study:
    """One run of a notebook. Nothing reaches the disk before `finish`, so a failure loses nothing.

    Parameters
    ----------
    name : str
        What the run is called in its record. If a shipped notebook has this name, `unchanged` and
        `finding` compare with its defaults, and the output folder is checked at once for the files
        that it writes. Any other file is checked when its table or figure is given.
    namespace : dict
        The notebook's `globals()`. The variables of its parameters cell are checked, and put back
        in their declared types.

    Attributes
    ----------
    settings : dict
        Each parameter's value.
    default : bool
        Whether the run is on the notebook's own data, as no `data` was given.
    basis : str
        What the results rest on. Set it in a run on the default data.
    tables, figures : dict
        What has been kept so far, by file name without its suffix.

    Raises
    ------
    InputError
        If a parameter is unknown or bad, or a result would replace a file that is not windlib's.
    """

    def __init__(self, name: str, namespace: dict[str, Any]) -> None:
        self.name = name
        self._session = Session(namespace)
        declared = self._session.declared
        implicit = [key for key in parameters.IMPLICIT if key in namespace]
        given = {key: namespace[key] for key in [*declared, *self._session.injected, *implicit]}
        self.settings = settle(declared, given, name)
        namespace.update(self.settings)
        self._defaults = self._reference()

        self.default = not data_paths(self.settings)
        self.basis = "" if self.default else inputs.basis(self.settings)
        self.tables: dict[str, pd.DataFrame] = {}
        self.figures: dict[str, Figure] = {}
        self._files: dict[str, bytes] = {}
        self._captions: dict[str, str] = {}
        self._warnings: list[str] = []
        self._dropped: dict[str, pd.DataFrame] = {}
        expected = notebooks.expected_results(name) if name in NAMES else set()
        self._folder().check(result_names(expected, self.settings))
        plots.use_style()
        self.no_effect(*_READING, when=self.default, reason="without data")

    # Parameters

    def _reference(self) -> dict[str, Any]:
        """The defaults: the shipped notebook's, so that an edit of the parameters cell shows."""
        shipped = parameters.declared(self.name) if self.name in NAMES else {}
        return parameters.literal_values({**self._session.declared, **shipped})

    def _changed(self, key: str) -> bool:
        if key not in self.settings or key not in self._defaults:
            return False
        return bool(self.settings[key] != self._defaults[key])

    def unchanged(self, *keys: str) -> bool:
        """Whether the run has the default data, and these parameters have their defaults."""
        parameters.refuse_unknown(keys, {**self._defaults, **self.settings}, self.name)
        return self.default and not any(map(self._changed, keys)) and not self._session.is_stale()

    def require(self, key: str, holds: bool, rule: str) -> None:
        """Refuse a parameter's value with the InputError "KEY must be RULE, not VALUE.".

        Parameters
        ----------
        key : str
            The parameter.
        holds : bool
            Whether its value is allowed, in which case nothing happens.
        rule : str
            What is allowed, such as "from 1 to 20".
        """
        if not holds:
            raise InputError(f"{key} must be {rule}, not {self.settings[key]!r}.")

    def no_effect(self, *keys: str, when: bool, reason: str) -> None:
        """Warn that "Setting KEY has no effect REASON.".

        Parameters
        ----------
        *keys : str
            The parameters. Only those that differ from their defaults are named.
        when : bool
            Whether they are idle in this run; if not, nothing happens.
        reason : str
            Why, such as "without zone".
        """
        idle = [key for key in keys if self._changed(key)]
        if when and idle:
            self.warn(f"Setting {', '.join(idle)} has no effect {reason}.")

    # Reading the user's data

    def record(self) -> pd.Series:
        """Read the one station in `data`, and show what was read and dropped.

        Returns
        -------
        Series
            The speeds in m/s, as from `read_wind`.
        """
        with self.warnings_shown():
            return self._announce(inputs.record(self.settings))

    def stations(self) -> dict[str, pd.Series]:
        """Read the stations in `data`, and show what was read and dropped.

        Returns
        -------
        dict of str to Series
            Each station's speeds in m/s, as from `read_stations`.
        """
        with self.warnings_shown():
            found = inputs.stations(self.settings)
        return {name: self._announce(record, name) for name, record in found.items()}

    def maxima(self, record: pd.Series, block: str = "year", station: str = "") -> pd.Series:
        """A record's screened maxima, with what was left out and what to beware of.

        Parameters
        ----------
        record : Series
            From `record` or `stations`.
        block : str, optional
            "year" or "month".
        station : str, optional
            Its name, for the warnings.

        Returns
        -------
        Series
            As from `block_maxima`, with the notebook's parameters and `options` as its arguments.
        """
        earlier = len(self._warnings)
        with self.warnings_shown(station):
            maxima = block_maxima(record, block, **inputs.arguments(block_maxima, self.settings))
        just_said = " ".join(self._warnings[earlier:])
        for warning in maxima_warnings(maxima):
            if warning not in just_said:
                self.warn(warning, station)
        return maxima

    def _announce(self, record: pd.Series, station: str = "") -> pd.Series:
        dropped = dropped_rows(record)
        if len(dropped):
            self._dropped[station] = dropped.assign(station=station)
            of_all = pd.concat(self._dropped.values(), ignore_index=True)
            self.save("dropped_rows", of_all, "Rows that were dropped")
        self.say(inputs.describe(record), f"Read {station}:" if station else "Read:")
        return record

    # Words

    def say(self, words: str, lead: str = "") -> None:
        """Show a paragraph.

        Parameters
        ----------
        words : str
            Shown as plain text, so they may quote the user's file.
        lead : str, optional
            Shown before them, in bold.
        """
        self._show(markup.paragraph(words, lead), f"{lead} {words}".strip())

    def finding(self, words: str, *keys: str) -> None:
        """Show `words`, but only on the default data with the defaults of the parameters `keys`."""
        if self.unchanged(*keys):
            self.say(words)

    def warn(self, words: str, station: str = "") -> None:
        """Show a warning, and keep it for the terminal and the record of the run.

        Parameters
        ----------
        words : str
            The warning, as plain text.
        station : str, optional
            The station that it is about.
        """
        self._warnings.append(f"{station}: {words}" if station else words)
        self.say(words, f"⚠ Warning ({station}):" if station else "⚠ Warning:")

    @contextmanager
    def warnings_shown(self, station: str = "") -> Iterator[None]:
        """Pass each warning raised inside to `warn`, as one on `station` if that is named."""
        with caught_warnings() as caught:
            yield
        for words in dict.fromkeys(str(warning.message) for warning in caught):
            self.warn(words, station)

    @staticmethod
    def check(what: str, by_hand: ArrayLike, library: Any, rtol: float = 1e-6) -> None:
        """Stop, and give both results, if a formula in a cell does not agree with windlib.

        Parameters
        ----------
        what : str
            The name of the result, such as "loc and scale".
        by_hand : array_like
            The cell's number or numbers.
        library : array_like or mapping
            windlib's, in the same order. Of a mapping, its values.
        rtol : float, optional
            The relative difference that is allowed.
        """
        expected = list(library.values()) if isinstance(library, Mapping) else library
        ours, theirs = (np.ravel(each).astype(float) for each in (by_hand, expected))
        if ours.size != theirs.size or not np.allclose(ours, theirs, rtol, equal_nan=True):
            cell, windlib = (", ".join(f"{x:.7g}" for x in each) for each in (ours, theirs))
            raise AssertionError(
                f"For {what}, this cell gives {cell} and windlib gives {windlib}. If you changed "
                "the formula on purpose, delete the line with study.check."
            )

    # Tables and figures

    def save(self, label: int | str, table: pd.DataFrame, caption: str, basis: str = "") -> None:
        """Keep a table for `finish` without showing it. The arguments are those of `table`."""
        stem = self._enter("table", label, caption, basis)
        self.tables[stem] = table
        self._files[f"{stem}.csv"] = table_bytes(table, basis or self.basis)

    def table(
        self,
        label: int | str,
        table: pd.DataFrame,
        caption: str,
        *,
        basis: str = "",
        digits: table_markup.Digits = 1,
        printed: bool | str = True,
    ) -> None:
        """Show a table, and keep it for `finish`.

        Parameters
        ----------
        label : int or str
            3 for "Table 3" and table_3.csv, or a word such as "spread" for spread.csv.
        table : DataFrame
            Its index is saved as a column if it has a name.
        caption : str
            Without a full stop.
        basis : str, optional
            What it rests on, if that is not the Study's `basis`.
        digits : int or mapping, optional
            The decimals to show, for all columns or for each by name.
        printed : bool or str, optional
            In a paper's study on the default data, whether a cell stands over the published number;
            or the item of the ledger in which to look for that.
        """
        self.save(label, table, caption, basis)
        stem = notebooks.result_stem("table", label)
        shown = table_markup.formatted(table.head(MOST_ROWS), digits)
        item = printed if isinstance(printed, str) else stem
        html = table_markup.table_html(shown, self._beside(item, table, shown) if printed else None)
        if len(table) > MOST_ROWS:
            html += markup.paragraph(f"The first {MOST_ROWS} of {len(table):,} rows of {stem}.csv.")
        words = self._captions[f"{stem}.csv"]
        self._show(markup.paragraph(words) + html, f"{words}\n{shown.to_string()}")

    def figure(self, label: int | str, figure: Figure, caption: str, *, basis: str = "") -> None:
        """Show a figure, with what it rests on written into it, and keep it for `finish`.

        Parameters
        ----------
        label : int or str
            1 for "Figure 1" and figure_1.png, or a word such as "years" for years.png.
        figure : Figure
            Best from `wl.plots.figure`, as Jupyter shows one of pyplot's a second time.
        caption : str
            Without a full stop.
        basis : str, optional
            What it rests on, if that is not the Study's `basis`.
        """
        stem = self._enter("figure", label, caption, basis)
        images.stamp(figure, basis or self.basis)
        self.figures[stem] = figure
        for suffix in figure_formats(self.settings):
            self._files[f"{stem}.{suffix}"] = images.image_bytes(figure, suffix)
        words = self._captions[f"{stem}.png"]
        size = {"image/png": {"width": round(figure.get_figwidth() * 100)}}
        shown = {"image/png": self._files[f"{stem}.png"], "text/plain": words}
        display(shown, raw=True, metadata=size)
        self.say(words)

    def finish(
        self,
        summary: Mapping[str, Any] | None = None,
        *,
        headline: str = "",
        table: pd.DataFrame | None = None,
        digits: table_markup.Digits = 1,
    ) -> None:
        """Write the results to `output_dir`.

        Parameters
        ----------
        summary : mapping, optional
            The run's row in a batch's table. With no headline, the terminal lists it.
        headline : str, optional
            The answer in a sentence, for the terminal.
        table : DataFrame, optional
            A small table for the terminal, under the headline.
        digits : int or mapping, optional
            That table's decimals, for all columns or for each by name.
        """
        if self._session.is_stale():
            raise InputError(
                "The parameters cell has changed since the Study was made, so these results mix "
                "two runs; run all the cells again."
            )
        warnings = list(dict.fromkeys(self._warnings))  # a cell may have been run twice
        about = new_manifest(self.name, self.settings, warnings, summary or {})
        about |= {"basis": self.basis, "captions": self._captions}
        if headline:
            about["headline"] = headline
        if table is not None:
            about["headline_table"] = table_markup.table_text(table_markup.formatted(table, digits))
        for notice in self._folder().publish(self._files, about):
            self.say(notice, "Note:")

    def _folder(self) -> Folder:
        path = Path(self.settings.get("output_dir", f"results/{self.name}-notebook")).expanduser()
        # A notebook that an earlier run saved there may be the very one that is running.
        return Folder(path, inputs=[*data_paths(self.settings), *path.glob("*.ipynb")])

    def _enter(self, kind: str, label: int | str, caption: str, basis: str) -> str:
        if not (basis or self.basis):
            raise InputError(
                f"{kind} {label} does not say what it rests on: pass basis=, or set study.basis."
            )
        stem = notebooks.result_stem(kind, label)
        name = f"{stem}.{notebooks.SUFFIXES[kind]}"
        self._check_name(name)
        number = f"{kind.capitalize()} {label}. " if isinstance(label, int) else ""
        self._captions[name] = f"{number}{caption}. Data: {basis or self.basis}."
        return stem

    def _check_name(self, name: str) -> None:
        if name.startswith(".") or re.search(r'[<>:"/\\|?*\n]', name):
            raise InputError(f"{name!r} cannot name a file; choose a plainer label.")
        for other in self._files:
            if other != name and other.casefold() == name.casefold():
                raise InputError(f"On some systems {name} would replace {other}; change its label.")
        self._folder().check(in_all_formats([name], self.settings))

    def _beside(self, item: str, table: pd.DataFrame, shown: pd.DataFrame) -> table_markup.Beside:
        """The numbers to show under a table's cells. Only a paper's study has any."""
        return {}

    @staticmethod
    def _show(html: str, plain: str) -> None:
        display({"text/html": html, "text/plain": plain}, raw=True)
