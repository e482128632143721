import pandas as pd
import pytest

from tools.papers import corpus
from windlib.errors import InputError


@pytest.fixture
def folder(tmp_path):
    annual = [
        ("007", 2001, 30.0, None),
        ("007", 2000, 25.0, "high_outlier"),
        ("007", 2002, 90.0, "high_outlier;suspected_spike"),
        ("007", 2003, 27.0, None),
        ("undated", None, 21.0, None),
        ("undated", None, 20.0, None),
    ]
    columns = ["station", "year", "speed_ms", "flag"]
    pd.DataFrame(annual, columns=columns).to_csv(tmp_path / "annual_maxima.csv.gz")
    monthly = [
        ("007", year, month, 10.0 + month, 24 if (year, month) == (2003, 2) else 25)
        for year in range(2000, 2005)
        for month in range(1, 13)
    ]
    columns = ["station", "year", "month", "speed_ms", "days"]
    pd.DataFrame(monthly, columns=columns).to_csv(tmp_path / "monthly_maxima.csv.gz")
    return tmp_path


def test_spikes_go_outliers_stay_and_undated_years_are_numbered(folder):
    maxima = corpus.annual_maxima(folder)
    assert list(maxima["007"].items()) == [(2000, 25), (2001, 30), (2003, 27)]
    assert maxima["undated"].to_dict() == {1: 21, 2: 20}


def test_months_come_in_whole_years_that_the_annual_file_vouches_for(folder):
    months = corpus.monthly_maxima(folder)["007"]
    assert list(months.index) == [2000, 2001]
    assert list(months.loc[2000]) == list(range(11, 23))


def test_a_folder_without_the_corpus_is_named(tmp_path):
    with pytest.raises(InputError, match=r"has no stations\.csv"):
        corpus.stations(tmp_path)


def test_the_corpus_has_its_stated_size(shared):
    maxima = corpus.annual_maxima(shared / "corpus")
    assert set(maxima) == set(corpus.stations(shared / "corpus").index)
    assert (len(maxima), sum(map(len, maxima.values()))) == (485, 20_204 - 22)
    assert all(years.index.is_unique for years in maxima.values())


def test_daily_maxima_come_by_station_and_date(tmp_path):
    days = {"station": ["007", "8", "007"], "date": ["2001-02-03", "2001-02-03", "2001-02-04"]}
    pd.DataFrame(days).assign(speed_ms=[9, 5, 99]).to_csv(tmp_path / "daily_maxima.csv.gz")
    record = corpus.daily_maxima(tmp_path)["007"]
    assert (list(record.index.day), list(record)) == ([3, 4], [9, 99])
