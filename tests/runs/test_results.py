import csv
import io

import pandas as pd

from windlib.runs.tables import by_period, csv_bytes, table_bytes


def test_text_is_never_a_formula_and_numbers_stay_numbers():
    table = pd.DataFrame({"=head": ["=1+1", "@a", " +b", "-c", "-999", "a=b"], "speed": -1.5})
    rows = list(csv.reader(io.StringIO(csv_bytes(table).decode())))
    assert [row[0] for row in rows] == ["'=head", "'=1+1", "'@a", "' +b", "'-c", "-999", "a=b"]
    assert rows[1][1] == "-1.5"
    assert table.iloc[0, 0] == "=1+1"


def test_numbers_in_a_column_of_objects_are_rounded_too():
    table = by_period({"note": ["=a", None]}, [10, 1 / 3])
    assert table_bytes(table, "b").splitlines()[1:] == [b"10,'=a,b", b"0.3333333,,b"]
