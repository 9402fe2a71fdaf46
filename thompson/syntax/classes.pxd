from thompson.syntax.atoms cimport keep, kept
from thompson.syntax.charset cimport CharSet
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport Chars, Node

cpdef Node bracketed(Reader reader, int flags)
