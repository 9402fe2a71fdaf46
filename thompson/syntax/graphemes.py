r"""`\X` as a pattern: an extended grapheme cluster, by the rules of Unicode's annex 29."""

_CONTROL = r"\r\n\p{GCB=Control}"
_HANGUL_SYLLABLE = r"""
    \p{GCB=L}* (?: [\p{GCB=V}\p{GCB=LV}] \p{GCB=V}* | \p{GCB=LVT} ) \p{GCB=T}*
  | \p{GCB=L}+
  | \p{GCB=T}+
"""
_FLAG = r"\p{GCB=RI}{2}"
_JOINED_EMOJI = r"\p{ExtPict} (?: \p{GCB=Extend}* \p{GCB=ZWJ} \p{ExtPict} )*"
_BASE = rf"(?: {_HANGUL_SYLLABLE} | {_FLAG} | {_JOINED_EMOJI} | [^{_CONTROL}] )"
_MARK = r"[\p{GCB=Extend}\p{GCB=ZWJ}\p{GCB=SpacingMark}]"
_LINKED_CONSONANT = r"(?: (?<=\p{InCB=Linker}) \p{InCB=Extend}* \p{InCB=Consonant} )"

# It is atomic, so that what follows cannot split a cluster.
CLUSTER = rf"""(?x)(?>
    \p{{GCB=Prepend}}* {_BASE} {_LINKED_CONSONANT}? (?: {_MARK} {_LINKED_CONSONANT}? )*
  | \r\n
  | [{_CONTROL}]
)"""
