cdef enum:
    MOST_ELEMENTS = 64  # bounds the planning of a long pattern
    LONGEST_REQUIRED = 12  # characters of a required literal; a longer one is no rarer in practice
    MOST_CASES = 4  # of one letter

cdef list[Node] required_elements(Node root, list[Look] looks)
