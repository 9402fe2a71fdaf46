from thompson.syntax.charset cimport CharSet
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport Anchor, Chars, Node

cpdef Node literal(int code, int flags)
cpdef Node bracketed(Reader reader, int flags)
