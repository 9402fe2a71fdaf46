"""The kinds of column: each is handed on as a list or as Arrow's arrays, and made again from those.

No library is imported until a column of its own shows that the program has it.
"""

import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from thompson.columns.job import Job
from thompson.columns.lists import on_list
from thompson.errors import BudgetError

_PANDAS_TYPES = {"contains": "boolean", "count": "Int64", "first": "Int64"}


def run(job: Job, column: Any) -> Any:
    if type(column) is list:
        return on_list(job, column)
    if _is_a(column, "polars", "Series"):
        return _on_polars(job, column)
    if _is_a(column, "pandas", "Series"):
        return _on_pandas(job, column)
    if _is_a(column, "pandas", "Index") or _is_a(column, "pandas.api.extensions", "ExtensionArray"):
        return _on_pandas(job, sys.modules["pandas"].Series(column))
    if hasattr(column, "map_partitions"):
        raise TypeError("expected a column in memory; call this from Dask's map_partitions")
    if hasattr(column, "__arrow_c_array__") or hasattr(column, "__arrow_c_stream__"):
        return _on_arrow(job, column)
    if _is_a(column, "polars", "Expr"):
        raise TypeError("expected a column, not an expression; call this from its map_batches")
    if isinstance(column, (str, bytes, bytearray, Mapping)) or not isinstance(column, Iterable):
        raise TypeError(
            f"expected a column of texts, such as a list, not {type(column).__name__!r}"
        )
    return on_list(job, list(column))


def _is_a(column: Any, library: str, kind: str) -> bool:
    return isinstance(column, getattr(sys.modules.get(library), kind, ()))


def _on_arrow(job: Job, column: Any) -> Any:
    from thompson.columns import arrow

    result = arrow.on_chunks(job, arrow.imported(column))
    return result if hasattr(column, "__arrow_c_stream__") else arrow.as_one_array(result)


def _on_polars(job: Job, column: Any) -> Any:
    result = sys.modules["polars"].from_arrow(_on_arrow(job, column), rechunk=False)
    return result.alias(column.name)


def _on_pandas(job: Job, column: Any) -> Any:
    pandas = sys.modules["pandas"]
    if isinstance(column.dtype, pandas.CategoricalDtype):
        with suppress(TypeError, BudgetError):  # only the rows tell where, and whether it matters
            return _on_categories(job, column)
    text_type = column.dtype if isinstance(column.dtype, pandas.StringDtype) else None
    is_arrow = getattr(column.dtype, "storage", None) == "pyarrow"
    fields = (_fields_from_arrow if is_arrow else _fields_from_objects)(job, column)
    dtype = _PANDAS_TYPES.get(job.call) or (text_type if job.call in ("sub", "extract") else None)
    series = [_pandas_series(field, dtype, column.index) for field in fields]
    if job.call != "extract":
        return series[0].rename(column.name)
    names = [name or number for number, name in enumerate(job.group_names)]  # as pandas does
    return pandas.DataFrame(dict(zip(names, series, strict=True)), column.index, copy=False)


def _on_categories(job: Job, column: Any) -> Any:
    """Each is searched once. A null has the code -1, which no category has."""
    if len(column.cat.categories) > len(column):
        column = column.cat.remove_unused_categories()
    categories = sys.modules["pandas"].Series(column.cat.categories, name=column.name)
    return _on_pandas(job, categories).reindex(column.cat.codes.to_numpy()).set_axis(column.index)


def _fields_from_arrow(job: Job, column: Any) -> list[Any]:
    from thompson.columns import arrow

    result = arrow.on_chunks(job, arrow.imported(column.array.__arrow_array__()))
    return list(result.flatten()) if job.call == "extract" else [result]


def _fields_from_objects(job: Job, column: Any) -> list[Any]:
    result = on_list(job, column.to_numpy(object, na_value=None).tolist())
    if job.call != "extract":
        return [result]
    return [[groups and groups[field] for groups in result] for field in range(job.spans - 1)]


def _pandas_series(values: Any, dtype: Any, index: Any) -> Any:
    """The values are a list, or a chunked array."""
    pandas = sys.modules["pandas"]
    if isinstance(values, list):
        return pandas.Series(values, index, dtype or object)
    if dtype is None:
        return pandas.Series(pandas.arrays.ArrowExtensionArray(values), index, copy=False)
    return pandas.Series(pandas.api.types.pandas_dtype(dtype).__from_arrow__(values), index)
