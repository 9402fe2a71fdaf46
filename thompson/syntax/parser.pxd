from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport (
    Alternation, Anchor, Atomic, Chars, Conditional, Group, Look, Node, Reference, Repeat, Sequence,
    Tree,
)
