cdef enum:
    MOST_ELEMENTS = 64  # bounds the planning of a long pattern

cdef list[Node] required_elements(Node root, list[Look] looks)
