from thompson.nfa.states cimport NFA, State
from thompson.syntax.postfix cimport Postfix, Token
from thompson.syntax.tree cimport Group, Node, Repeat
