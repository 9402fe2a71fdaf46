from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport (
    Alternation, Anchor, Atomic, Chars, Group, Look, Node, Repeat, Sequence, Tree
)
