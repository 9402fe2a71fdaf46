"""`thompson.columns` where the data already is: in Polars, pandas, DuckDB and Dask."""

import re
import subprocess
import sys
from functools import partial

import pyarrow
import pytest

import thompson
from tests.regex.test_columns import as_in_re, calls
from tests.shared import ROOT
from tests.test_docs import blocks
from thompson import columns

pytestmark = pytest.mark.slow
ROWS = ["ada@example.org, 7", None, "", "почта: боб@пример.рф", "no address\n"] * 500
ADDRESS = r"(?<![\w.])(?P<user>\w+)@(\w+)(!)?"


def by_re(on_row):
    return [None if row is None else on_row(row) for row in ROWS]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("kind", ["String", "Categorical"])
@pytest.mark.parametrize("source", [ADDRESS, r"\s+$|\d"])
def test_polars(source, kind, threads):
    polars = pytest.importorskip("polars")
    series = polars.Series("mail", ROWS, getattr(polars, kind))
    for on_column, on_row in calls(re.compile(source)):
        result = on_column(source, series, threads=threads)
        assert isinstance(result, polars.Series) and result.name == "mail"
        assert as_in_re(result.to_list()) == by_re(on_row)


def test_a_polars_expression_and_views_in_any_order():
    polars = pytest.importorskip("polars")
    frame = polars.LazyFrame({"mail": ROWS}).with_row_index().sort("mail", "index")
    count = polars.col("mail").map_batches(
        partial(columns.count, r"\w+"), return_dtype=polars.Int64, is_elementwise=True
    )
    for engine in ("in-memory", "streaming"):
        counted = frame.with_columns(words=count).sort("index").collect(engine=engine)
        assert counted["words"].to_list() == by_re(lambda row: len(re.findall(r"\w+", row)))
    with pytest.raises(TypeError, match="map_batches"):
        columns.count("a", polars.col("mail"))


def pandas_values(result):
    import pandas

    is_null = pandas.api.types.is_scalar
    return [None if is_null(x) and pandas.isna(x) else x for x in result.tolist()]


@pytest.mark.parametrize("kind", [object, "str", "string[python]", "string[pyarrow]", "category"])
def test_pandas(kind):
    import pandas

    series = pandas.Series(ROWS, range(len(ROWS), 0, -1), kind, "mail")
    for on_column, on_row in calls(re.compile(ADDRESS)):
        result = on_column(ADDRESS, series, threads=2)
        assert result.index.equals(series.index)
        if on_column is columns.extract:
            assert list(result.columns) == ["user", 1, 2]
            found = zip(*(pandas_values(result[name]) for name in result), strict=True)
            assert list(found) == [groups or (None,) * 3 for groups in by_re(on_row)]
        else:
            assert result.name == "mail" and as_in_re(pandas_values(result)) == by_re(on_row)
    assert len(series[columns.contains("@", series)]) == 1000
    assert columns.sub("@", "", series).dtype == ("str" if kind == "category" else series.dtype)
    assert pandas_values(columns.first(thompson.Set(["7", "@"]), series))[:4] == [0, None, None, 1]


def test_what_else_pandas_holds():
    import pandas

    series = pandas.Series(["a", None, "b", "a"])
    for column in (series.unique(), pandas.Index(series[:3]), pandas.Categorical(series[:3])):
        assert pandas_values(columns.contains("a", column)) == [True, None, False]
    with pytest.raises(TypeError, match="row 2: .*int 7"):
        columns.count("a", pandas.Series(["a", "a", 7], dtype="category"))
    with pytest.raises(TypeError, match="one column"):
        columns.count("a", series.to_frame())


def test_a_duckdb_function():
    duckdb = pytest.importorskip("duckdb")
    database = duckdb.connect()
    database.register("mails", pyarrow.table({"n": range(len(ROWS)), "mail": ROWS}))

    def hidden(column):
        return columns.sub(ADDRESS, r"\g<user>@…", column)

    database.create_function("hidden", hidden, ["VARCHAR"], "VARCHAR", type="arrow")
    found = database.sql("select hidden(mail) from mails order by n").fetchall()
    assert [row for (row,) in found] == by_re(partial(re.compile(ADDRESS).sub, r"\g<user>@…"))


def test_the_partitions_of_a_dask_frame_in_worker_processes():
    distributed = pytest.importorskip("distributed")
    import dask.dataframe
    import pandas

    mails = dask.dataframe.from_pandas(pandas.Series(ROWS, dtype="string"), npartitions=4)
    with pytest.raises(TypeError, match="map_partitions"):
        columns.count("a", mails)
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with distributed.Client(**options, dashboard_address=None):
        counts = mails.map_partitions(partial(columns.count, thompson.compile(r"\w+"))).compute()
    assert pandas_values(counts) == by_re(lambda row: len(re.findall(r"\w+", row)))


def test_a_list_needs_no_library():
    code = """
import sys
sys.modules["pyarrow"] = None
from thompson import columns
print(columns.count("a", ["aa"]))
columns.count("a", type("Foreign", (), {"__arrow_c_stream__": None})())
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout == "[2]\n" and "from the extra 'arrow'" in done.stderr


def test_the_manuals_example():
    for library in ("polars", "duckdb", "dask.dataframe"):
        pytest.importorskip(library)
    (example,) = blocks(ROOT / "docs/columns.md", "py")
    assert example.count("assert") == 3
    exec(example, {})
