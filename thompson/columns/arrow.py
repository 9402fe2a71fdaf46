"""A job on Arrow's arrays. pyarrow describes their buffers, and makes arrays of ours."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from thompson.columns.job import Job, run_shares
from thompson.columns.kernels import ARROW_WRITERS, LAYOUTS, WINDOW_BYTES, ArrowRows
from thompson.errors import BudgetError

try:
    import pyarrow
    import pyarrow.compute
except ImportError:
    raise ImportError(
        "a column that is no list needs pyarrow, from the extra 'arrow': "
        "in a clone of the project, run pip install '.[arrow]'"
    ) from None

_OFFSETS, _LARGE_OFFSETS, _VIEWS = LAYOUTS
_TYPES = {  # by whether it holds strings, and its layout
    (True, _OFFSETS): pyarrow.string(),
    (True, _LARGE_OFFSETS): pyarrow.large_string(),
    (True, _VIEWS): pyarrow.string_view(),
    (False, _OFFSETS): pyarrow.binary(),
    (False, _LARGE_OFFSETS): pyarrow.large_binary(),
    (False, _VIEWS): pyarrow.binary_view(),
}
_FORMS = {kind: form for form, kind in _TYPES.items()}
_LARGEST_WINDOW = 2**31 - 1  # bytes


def imported(column: Any) -> Any:
    """A chunked array with the buffers of anything that offers the PyCapsule interface."""
    if isinstance(column, pyarrow.ChunkedArray):
        return column
    if hasattr(column, "__arrow_c_stream__"):
        return pyarrow.chunked_array(column)
    is_array = isinstance(column, pyarrow.Array)
    return pyarrow.chunked_array([column if is_array else pyarrow.array(column)])


def on_chunks(job: Job, column: Any) -> Any:
    """Both are chunked arrays."""
    if pyarrow.types.is_dictionary(column.type):
        return _joined(list(_on_dictionaries(job, column)))
    return _on_texts(job, column, 0)


def _on_dictionaries(job: Job, column: Any) -> Iterator[Any]:
    """Each value is searched once, for all the chunks that share its dictionary."""
    first_row = 0
    chunks = column.chunks or [pyarrow.nulls(0, column.type)]
    for _, group in groupby(chunks, _dictionary_place):
        sharing = list(group)
        indices = pyarrow.chunked_array([chunk.indices for chunk in sharing])
        # The large types, since taking could pass the limits of the others.
        values = _as_texts(job, pyarrow.chunked_array([sharing[0].dictionary]))
        values = values.cast(_TYPES[_FORMS[values.type][0], _LARGE_OFFSETS])
        result = _on_dictionary(job, values, indices, first_row)
        yield from result.chunks or [pyarrow.nulls(0, result.type)]
        first_row += len(indices)


def _dictionary_place(chunk: Any) -> object:
    values = chunk.dictionary
    return values.offset, len(values), [each and each.address for each in values.buffers()]


def _on_dictionary(job: Job, values: Any, indices: Any, first_row: int) -> Any:
    if len(values) > len(indices):  # most are not used
        used = pyarrow.compute.unique(indices).drop_null()
        values, indices = values.take(used), pyarrow.compute.index_in(indices, used)
    try:
        return _on_texts(job, values, 0).take(indices)
    except (BudgetError, UnicodeDecodeError):  # only the rows tell where, and whether it matters
        return _on_texts(job, values.take(indices), first_row)


def _as_texts(job: Job, column: Any) -> Any:
    if isinstance(column.type, pyarrow.BaseExtensionType):
        storage = [chunk.storage for chunk in column.chunks]
        return _as_texts(job, pyarrow.chunked_array(storage, column.type.storage_type))
    if pyarrow.types.is_fixed_size_binary(column.type):
        column = column.cast(pyarrow.binary())
    if column.type not in _FORMS and column.null_count == len(column):
        nulls = pyarrow.nulls(len(column), _TYPES[job.is_text is not False, _OFFSETS])
        return pyarrow.chunked_array([nulls])
    if column.type in _FORMS and job.is_text in (None, _FORMS[column.type][0]):
        return column
    if pyarrow.types.is_struct(column.type):
        raise TypeError("expected one column of texts, not a table or a column of structs")
    expected = "bytes" if job.is_text is False else "strings"
    row = max(pyarrow.compute.index(column.is_valid(), True).as_py(), 0)
    raise TypeError(f"row {row}: expected a column of {expected}, not one of {column.type}")


def _on_texts(job: Job, column: Any, first_row: int) -> Any:
    column = _as_texts(job, column)
    if job.is_text is None:
        return pyarrow.chunked_array([pyarrow.nulls(len(column), pyarrow.int64())])
    layout = _FORMS[column.type][1]
    shares = job.shares(len(column))
    parts = [column[first:stop] for first, stop in shares]
    finders = [job.new_finder(ArrowRows(first_row + first, job.is_text)) for first, _ in shares]
    results = [None] * len(shares)

    def work(share: int) -> None:
        writer = ARROW_WRITERS[job.call](finders[share], layout, job.template)
        for chunk in parts[share].chunks:
            writer.write(chunk, layout)
        results[share] = _result(job, writer, parts[share])

    run_shares(finders, work)
    return _joined(results)


def _result(job: Job, writer: Any, part: Any) -> Any:
    """The array of all that a writer has written for a part of the column."""
    validity = _validity(part) if writer.matched is None else _buffer(writer.matched)
    if job.call == "sub":
        return _texts(job, writer.texts[0], validity)
    if job.call == "extract":
        return _struct(job, writer, len(part), validity)
    if job.call in ("findall", "split"):
        is_one = len(writer.texts) == 1
        first = writer.texts[0]
        items = _texts(job, first) if is_one else _struct(job, writer, first.count, None)
        is_large = writer.list_offsets.width == _LARGE_OFFSETS
        kind = (pyarrow.large_list if is_large else pyarrow.list_)(items.type)
        return _array(kind, len(part), [validity, _buffer(writer.list_offsets)], [items])
    kind = pyarrow.bool_() if job.call == "contains" else pyarrow.int64()
    return _array(kind, len(part), [validity, _buffer(writer.values)])


def _validity(part: Any) -> Any:
    if not part.null_count:
        return None
    is_valid = pyarrow.concat_arrays(part.is_valid().chunks)  # which starts at the first bit
    return is_valid.buffers()[1]


def _struct(job: Job, writer: Any, length: int, validity: Any) -> Any:
    children = [_texts(job, each) for each in writer.texts]
    names = [name or str(number) for number, name in enumerate(job.group_names, 1)]
    kind = pyarrow.struct([(name, each.type) for name, each in zip(names, children, strict=True)])
    return _array(kind, length, [validity], children)


def _texts(job: Job, builder: Any, validity: Any = None) -> Any:
    if builder.validity is not None:
        validity = _buffer(builder.validity)
    data = _buffer(builder.data)
    if builder.views is None:
        kind = _TYPES[bool(job.is_text), builder.offsets.width]
        return _array(kind, builder.count, [validity, _buffer(builder.offsets), data])
    starts = range(0, len(data), WINDOW_BYTES)
    windows = [data[start : start + _LARGEST_WINDOW] for start in starts]
    kind = _TYPES[bool(job.is_text), _VIEWS]
    return _array(kind, builder.count, [validity, _buffer(builder.views), *windows])


def _buffer(builder: Any) -> Any:
    return pyarrow.foreign_buffer(*builder.finished())


def _array(kind: Any, length: int, buffers: list[Any], children: Any = None) -> Any:
    return pyarrow.Array.from_buffers(kind, length, buffers, children=children)


def _joined(arrays: list[Any]) -> Any:
    """As chunks of one type. They differ only if one has needed the large type."""
    if len({each.type for each in arrays}) > 1:
        arrays = [each.cast(_large(each.type)) for each in arrays]
    return pyarrow.chunked_array(arrays)


def as_one_array(chunks: Any) -> Any:
    if chunks.num_chunks == 1:
        return chunks.chunk(0)
    if chunks.nbytes > _LARGEST_WINDOW:
        chunks = chunks.cast(_large(chunks.type))
    return pyarrow.concat_arrays(chunks.chunks)


def _large(kind: Any) -> Any:
    if pyarrow.types.is_struct(kind):
        return pyarrow.struct([(field.name, _large(field.type)) for field in kind])
    if pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind):
        return pyarrow.large_list(_large(kind.value_type))
    is_text, layout = _FORMS.get(kind, (True, None))
    return _TYPES[is_text, _LARGE_OFFSETS] if layout == _OFFSETS else kind
