from thompson.nfa.states cimport NFA, State
from thompson.syntax.charset cimport CharSet
from thompson.syntax.tree cimport Chars
