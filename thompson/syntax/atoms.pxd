from thompson.syntax.charset cimport CharSet
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport Alternation, Anchor, Atomic, Chars, Group, Node, Sequence

cpdef Node literal(int code, int flags)
cpdef Node kept(object key)
cpdef Node keep(object key, Node node)
