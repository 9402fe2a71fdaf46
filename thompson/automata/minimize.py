"""Hopcroft's partition refinement."""

from collections.abc import Set


def equivalence_classes(table: list[list[int]], accepting: Set[int]) -> list[int]:
    """For each state of a complete DFA, a number shared by those that accept the same texts."""
    sources: list[dict[int, list[int]]] = [{} for _ in table[0]]
    for state, row in enumerate(table):
        for column, target in enumerate(row):
            sources[column].setdefault(target, []).append(state)
    blocks = [set(range(len(table))) - accepting, set(accepting)]
    block_of = [int(state in accepting) for state in range(len(table))]
    splitters = [1]
    while splitters:
        targets = list(blocks[splitters.pop()])
        for into in sources:
            entering: dict[int, set[int]] = {}
            for target in targets:
                for state in into.get(target, ()):
                    entering.setdefault(block_of[state], set()).add(state)
            for number, part in entering.items():
                if len(part) == len(blocks[number]):
                    continue
                blocks[number] -= part
                if len(part) > len(blocks[number]):
                    part, blocks[number] = blocks[number], part
                # Only the smaller half needs to split others, which gives the n log n bound.
                for state in part:
                    block_of[state] = len(blocks)
                splitters.append(len(blocks))
                blocks.append(part)
    return block_of
