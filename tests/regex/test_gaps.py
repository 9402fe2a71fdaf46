"""The filters that the grammar's short patterns and texts seldom reach, against `re`."""

import re
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from tests.regex.engines import SHORTCUTS, configured, observe

_sets = st.sampled_from(["a", "b", "я", "[ab]", "[^a]", ".", r"\w", "(c)", r"b\b"])
_counts = st.builds(
    lambda least, more, mode: f"{{{least},{least + more}}}{mode}",
    st.integers(0, 30),
    st.integers(0, 40),
    st.sampled_from(["", "?"]),
)
_wide_sets = st.sampled_from(["[ab]", "[^a]", ".", r"\w", "[abc ]"])
_segments = st.one_of(_sets, _sets, st.builds("{}{}".format, _wide_sets, _counts))
gapped = st.lists(_segments, min_size=2, max_size=5).map("".join)
texts = st.builds(
    lambda seed, letters, size: "".join(Random(seed).choices(letters, k=size)),
    st.integers(0, 99),
    st.sampled_from(["ab", "aabbc ", "abbbbbbbbbbbbc", "abя😀c", "aAbBkK\u212aÿ\n"]),
    st.integers(60, 400),
)


def streamed(pattern, text):
    pieces = [text[at : at + 150] for at in range(0, len(text), 150)]
    return [match.regs for match in pattern.stream().scan(pieces)]


@given(gapped, texts, st.booleans())
def test_the_gap_filter(source, text, use_vectors):
    ours = configured(source, **SHORTCUTS, use_first_path=False, use_vectors=use_vectors)
    theirs = re.compile(source)
    assert observe(ours, text) == observe(theirs, text)
    assert streamed(ours, text) == [match.regs for match in theirs.finditer(text)]


recalling = st.builds(
    "{}({}){}{}".format,
    st.sampled_from(["", "(?i)", "(?ai)", "(?s)", r"\b"]),
    st.sampled_from([".", "..", r"\w+", r"\w{2,}?", ".*", "[^a]{0,3}", r"\w\b"]),
    st.sampled_from(["", "", ".", ".*", ".*?", r"\w{1,9}", "(b*?)"]),
    st.sampled_from([r"\1", r"\1+", r"\1{2}", r"\1?c", r"\1\b"]),
)


@given(recalling, texts)
def test_the_filters_before_a_reference(source, text):
    ours, theirs = configured(source), re.compile(source)
    text = text[:170]
    assert observe(ours, text) == observe(theirs, text)
    assert streamed(ours, text) == [match.regs for match in theirs.finditer(text)]
