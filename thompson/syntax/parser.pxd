from thompson.syntax.groups cimport Groups
from thompson.syntax.leaves cimport Leaves, Surroundings
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport (
    Alternation, Anchor, Atomic, Chars, Look, Node, Reference, Repeat, Sequence,
    Tree,
)
