"""Plan the prefilter: find a rare stretch that every match must contain.

The pattern is read as a chain of elements. The stretch may begin at any of them: a prefix, an inner
literal or a suffix. For each offset in it, a column holds the characters that can stand there. How
rare those are is judged from prose and code in general, and from a sample of the text in hand.
"""

from __future__ import annotations

import cython
from cython import (
    Py_ssize_t,
    address,
    bint,
    cast,
    cfunc,
    double,
    p_double,
    p_ulonglong,
    pointer,
    sizeof,
    ulonglong,
)
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.machinery.program import (
    ANCHOR,
    ATOMIC,
    BEHIND,
    BOUNDARY,
    CHAR,
    LOOK,
    NOT_BEHIND,
    SAVE,
    Program,
)
from cython.cimports.thompson.engines.machinery.scan import (
    SIEVE_BUCKETS,
    SIEVE_EQUAL,
    SIEVE_PAIR,
    SIEVE_RUN,
    PyUnicode_WRITE,
    Scan,
    Sieve,
    char_at,
)
from cython.cimports.thompson.engines.prefilter.candidates import (
    LONGEST_LITERAL,
    MOST_CHECKS,
    MOST_LEADS,
    Prefilter,
)
from cython.cimports.thompson.engines.prefilter.factors import (
    BUCKETS,
    DEEPEST,
    MOST_ELEMENTS,
    MOST_VISITS,
    SAMPLE,
    WIDEST,
)
from cython.cimports.thompson.syntax.charset import (
    Mask,
    Members,
    add_bit,
    fill,
    intersect,
    lowest_bit,
    overlap,
    restrict,
    unite,
)

from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Chars,
    Conditional,
    Look,
    Node,
    Reference,
    Repeat,
)

_ALL = cython.declare(ulonglong, 2**64 - 1)
_HIT = cython.declare(double, 35)  # nanoseconds for a candidate that comes to nothing
_GOOD_ENOUGH = cython.declare(double, 0.04)  # nanoseconds a character: little but the scan
_SCANS = cython.declare(list, [0.025, 0.033, 0.06, 0.085, 0.1])  # nanoseconds a character


_USUAL = cython.declare(double[256])  # type: ignore  # each byte's share of prose and code


@cfunc
def _fill_usual() -> cython.void:
    byte: cython.int
    for byte in range(256):
        _USUAL[byte] = 0.002 if 32 < byte < 128 else 0.0002
    for byte in b"\n.,_'\"() ":
        _USUAL[byte] = 0.15 if byte == 32 else 0.012
    share: double = 0.085
    for byte in b"etaoinsrhldcumfpgwybvkxjqz":
        _USUAL[byte], _USUAL[byte - 32] = share, share / 10 + 0.0005
        share *= 0.87


_fill_usual()


def plan(
    prefilter: pointer[Prefilter], root: Node, program: Program, scan: pointer[Scan]
) -> cython.void:
    planner: Planner = Planner.__new__(Planner)
    planner.prefilter, planner.wide = prefilter, scan.kind > 1
    planner.sample(scan)
    planner.plan_pair(program)
    looks: list[Look] = []
    planner.consider(_elements(root, looks))
    for look in looks[:4]:
        planner.behind = look.children[0].longest if look.behind else 0
        planner.consider(_elements(look.children[0], []))
    if (
        prefilter.has_factor
        and program.slot_count == 3
        and program.count == program.insts.least + 1
        and program.insts.op == CHAR
    ):
        _keep_literal(prefilter, program, scan.kind)


@cfunc
def _keep_literal(prefilter: pointer[Prefilter], program: Program, kind: cython.int) -> cython.void:
    """Note a chain of characters, if each is just one that such a text can hold."""
    for i in range(program.count - 1):
        chars = program.insts[i].chars
        if (
            chars.count != 1
            or chars.bounds[0] != chars.bounds[1]
            or chars.categories
            or chars.negated
        ):
            return
        if (i + 1) * kind > LONGEST_LITERAL or (kind < 4 and chars.bounds[0] >> 8 * kind):
            return
        PyUnicode_WRITE(kind, prefilter.literal, i, chars.bounds[0])
    prefilter.literal_kind, prefilter.literal_length = kind, program.count - 1


@cfunc
def _elements(root: Node, looks: list[Look]) -> list[Node]:
    """What consumes, in order. The lookarounds that must hold before all that go to `looks`."""
    elements: list[Node] = []
    pending: list[Node] = [root]
    node: Node
    while pending and len(elements) < MOST_ELEMENTS:
        node = pending.pop()
        if isinstance(node, Look):
            body: Node = node.children[0]
            if not (elements or node.negated or (node.behind and body.shortest != body.longest)):
                looks.append(node)
        elif isinstance(node, Repeat) and node.least and not isinstance(node.children[0], Chars):
            if node.most > 1:
                most = node.most - (node.most != UNBOUNDED)
                pending.append(Repeat(node.children[0], node.least - 1, most))
            pending.append(node.children[0])
        elif not isinstance(node, (Chars, Alternation, Repeat, Conditional, Reference)):
            if len(node.children) > MOST_ELEMENTS:  # the chain ends with the first few
                pending.clear()
            pending += node.children[:MOST_ELEMENTS][::-1]
        elif node.longest:
            elements.append(node)
    return elements


class Planner:
    shares: p_double
    narrow: p_double
    chances: pointer[p_double]
    passing: p_double
    columns: pointer[Mask]
    probes: pointer[pointer[p_ulonglong]]
    prefilter: pointer[Prefilter]
    wide: bool
    forked: bool
    cost: float
    width: int
    behind: int
    crowded: int
    bucket: int
    visits: int

    def sample(self, scan: pointer[Scan]) -> cython.void:
        count = min((scan.end - scan.pos) >> 3, SAMPLE) & ~63 or min(scan.end - scan.pos, 64)
        weight: double = 1.0 / (count + SAMPLE // 8)  # the usual shares count for that much text
        for byte in range(256):
            self.shares[byte] = self.narrow[byte] = _USUAL[byte] * (SAMPLE // 8) * weight
        stride = (scan.end - scan.pos) // max(count, 1)
        for i in range(count):  # pieces of 64 characters, from all over the text
            code = char_at(scan, scan.pos + (i & ~63) * stride + (i & 63))
            self.shares[code & 255] += weight
            self.narrow[min(code, 256)] += weight

    def share(self, members: p_ulonglong, wide: bint) -> double:
        total: double = self.narrow[256] if wide else 0
        for word in range(4):
            bits = members[word]
            while bits:
                total += self.narrow[64 * word + lowest_bit(bits)]
                bits &= bits - 1
        return min(total, 1)

    def plan_pair(self, program: Program) -> cython.void:
        """What the anchors at the start demand of the character before a match."""
        first, before = program.insts.first, program.insts.first
        fill(address(before), _ALL)
        first.wide *= self.wide
        inst = program.insts
        while inst.op in (SAVE, ANCHOR, ATOMIC, LOOK):
            if inst.op == ANCHOR and inst.arg in (BEHIND, NOT_BEHIND):
                restrict(address(before), inst.chars, inst.arg == BEHIND)
            elif inst.op == LOOK and not inst.arg and program.insts[inst.other].step < 0:
                intersect(address(before), address(program.insts[inst.other].first))
            elif inst.op == ANCHOR and inst.arg == BOUNDARY:
                others = first
                restrict(address(others), inst.chars, False)
                if not overlap(address(others), address(others)):  # the match starts a word
                    restrict(address(before), inst.chars, False)
            inst = program.insts + inst.next
        pair = address(self.prefilter.pair)
        pair.test, pair.width = SIEVE_PAIR, 1
        memcpy(pair.sets[0], first.low, 32)
        memcpy(pair.sets[1], before.low, 32)
        pair.wide[0], pair.wide[1] = first.wide != 0, before.wide != 0
        self.prefilter.has_pair = (
            before.low[0] & before.low[1] & before.low[2] & before.low[3] != _ALL
        )
        self.cost = 0.05 + _HIT * self.share(first.low, pair.wide[0]) * self.share(
            before.low, pair.wide[1]
        )

    def consider(self, elements: list[Node]) -> cython.void:
        sieve = cython.declare(Sieve)
        fixed: bint = True  # whether a hit tells exactly where the match starts
        covered: Py_ssize_t = WIDEST  # columns since the last stretch began
        node: Node
        for i in range(len(elements)):
            if self.cost < _GOOD_ENOUGH * (1 + self.wide):
                break
            node = elements[i]
            if node.shortest and (covered >= WIDEST - 8 or node.shortest > 3):
                covered = 0
                self.find_columns(elements, i)
                for scan in range(5):  # two and three compares, two and three look-ups, a run
                    floor: double = cast(double, _SCANS[scan]) * (1 + self.wide)
                    if not self.width or floor >= self.cost:
                        break
                    memset(address(sieve), 0, sizeof(Sieve))
                    sieve.test, sieve.probes = SIEVE_EQUAL + scan // 2, 2 + scan % 2
                    chance = (
                        self.best_run(address(sieve))
                        if sieve.test == SIEVE_RUN
                        else self.best_probes(address(sieve))
                    )
                    cost: double = floor + chance * _HIT * (1 if fixed else 3)
                    if cost < 0.95 * self.cost and chance < 0.25:
                        self.cost = cost
                        self.adopt(address(sieve), elements[:i], chance)
            fixed &= node.shortest == node.longest
            covered += node.shortest if node.shortest == node.longest else WIDEST

    def find_columns(self, elements: list[Node], first: Py_ssize_t) -> cython.void:
        """Fill the columns from an element on. Every match reaches the first `width`."""
        memset(self.columns, 0, WIDEST * sizeof(Mask))
        memset(self.probes, 0, WIDEST * BUCKETS * 32)
        self.width, self.crowded = WIDEST, 0
        for self.bucket in range(BUCKETS):
            offsets: ulonglong = 1
            self.forked = False
            for i in range(first, len(elements)):
                offsets = self.spread(elements[i], offsets, 0)
            if offsets:
                self.width = min(self.width, lowest_bit(offsets))
            if not self.forked:
                break
        self.forked = self.bucket > 0

    def spread(self, node: Node, offsets: ulonglong, depth: cython.int) -> ulonglong:
        """Mark what a node consumes from a set of offsets, and give the offsets after it."""
        offsets &= (cast(ulonglong, 1) << self.width) - 1
        if not offsets or not node.longest:
            return offsets
        self.visits += 1
        if isinstance(node, Chars):
            self.mark(address(cast(Chars, node).chars.members), offsets)
            return offsets << 1
        if isinstance(node, Reference) or depth > DEEPEST or self.visits > MOST_VISITS:
            self.width = lowest_bit(offsets)
            return 0
        after: ulonglong = 0
        done: ulonglong = 0
        if isinstance(node, (Alternation, Conditional)):
            # The first choice that is met deals its branches out to the buckets.
            first, step = 0 if self.forked else self.bucket, 1 if self.forked else BUCKETS
            self.forked = True
            while first < len(node.children):
                after |= self.spread(node.children[first], offsets, depth + 1)
                first += step
        elif isinstance(node, Repeat):
            for _ in range(min(node.least, WIDEST)):
                offsets = self.spread(node.children[0], offsets, depth + 1)
            after = offsets
            for _ in range(min(node.most - node.least, WIDEST)):
                offsets = self.spread(node.children[0], offsets, depth + 1) & ~done
                done |= offsets
            after |= done
        else:
            for child in node.children:
                offsets = self.spread(child, offsets, depth + 1)
                if not offsets:
                    break
            return offsets
        return after

    def mark(self, members: pointer[Members], offsets: ulonglong) -> cython.void:
        low_bytes = members.mask
        if self.wide and members.mask.wide:
            if members.categories or members.negated or members.count > 16:
                fill(address(low_bytes), _ALL)
            else:
                for i in range(members.count):
                    first = members.bounds[2 * i]
                    for code in range(first, min(members.bounds[2 * i + 1], first + 255) + 1):
                        add_bit(low_bytes.low, code & 255)
        if members.negated or members.categories & ~0b101:  # more than digits and spaces
            self.crowded |= offsets
        while offsets:
            offset = lowest_bit(offsets)
            unite(address(self.columns[offset]), address(members.mask))
            for word in range(4):
                self.probes[offset][self.bucket][word] |= low_bytes.low[word]
            offsets &= offsets - 1

    def best_run(self, sieve: pointer[Sieve]) -> double:
        """The first few columns as a run of one set, and the chance that a position passes."""
        members = self.columns[0]
        share: double = 1
        best: double = 1
        for width in range(2, min(self.width, 16) + 1):
            narrower = members
            unite(address(members), address(self.columns[width - 1]))
            if width == 2 or memcmp(address(members), address(narrower), sizeof(Mask)):
                share = self.share(members.low, members.wide != 0)
            chance: double = share * (0.15 + 0.85 * share) ** (width - 1)  # like goes with like
            if chance < best:
                best, sieve.width, sieve.wide[0] = chance, width, members.wide != 0
                memcpy(sieve.sets[0], members.low, 32)
        return best

    def best_probes(self, sieve: pointer[Sieve]) -> double:
        """Choose the columns, each the best after those before. Gives the chance of passing."""
        chances, passing = self.chances, self.passing
        for bucket in range(BUCKETS):
            passing[bucket] = 1
        for offset in range(self.width if sieve.probes == 2 else 0):  # else as for two
            self.fill_probe(sieve, 0, offset, chances[offset])
        chosen: ulonglong = 0
        best: double = 1
        for probe in range(sieve.probes):
            for offset in range(self.width):
                chance: double = 0
                for bucket in range(BUCKETS):
                    chance += passing[bucket] * chances[offset][bucket]
                chance *= 3 if chosen << 1 >> offset & 5 else 1  # neighbouring letters go together
                if chance < best and not chosen >> offset & 1:
                    best, sieve.offsets[probe] = chance, offset
            offset = sieve.offsets[probe]
            chosen |= cast(ulonglong, 1) << offset
            sieve.width = max(sieve.width, offset + 1)
            self.fill_probe(sieve, probe, offset, chances[offset])
            for bucket in range(BUCKETS):
                passing[bucket] *= chances[offset][bucket]
        return best

    def fill_probe(
        self, sieve: pointer[Sieve], probe: cython.int, offset: cython.int, chances: p_double
    ) -> cython.void:
        """Write a probe for a column, and each bucket's chance of passing it."""
        lows, highs = sieve.low[probe], sieve.high[probe]
        memset(lows, 0, 16)
        memset(highs, 0, 16)
        memset(chances, 0, BUCKETS * sizeof(double))
        if self.crowded >> offset & 1:  # no use as a probe, so it lets everything through
            memset(lows, 255, 16)
            memset(highs, 255, 16)
            sieve.value[probe] = sieve.fold[probe] = 255
            for bucket in range(BUCKETS):
                chances[bucket] = bucket == 0 or (self.forked and sieve.test == SIEVE_BUCKETS)
            return
        both: cython.int = 255
        either: cython.int = 0
        for bucket in range(BUCKETS if self.forked else 1):
            low_set: ulonglong = 0
            high_set: ulonglong = 0
            for word in range(4):
                bits = self.probes[offset][bucket][word]
                while bits:
                    byte = 64 * word + lowest_bit(bits)
                    lows[byte & 15] |= 1 << bucket
                    highs[byte >> 4] |= 1 << bucket
                    low_set, high_set = low_set | 1 << (byte & 15), high_set | 1 << (byte >> 4)
                    both, either = both & byte, either | byte
                    bits &= bits - 1
            while (
                high_set and sieve.test == SIEVE_BUCKETS
            ):  # any low half with any high half passes
                bits = low_set
                while bits:
                    chances[bucket] += self.shares[16 * lowest_bit(high_set) + lowest_bit(bits)]
                    bits &= bits - 1
                high_set &= high_set - 1
        # A compare ignores the bits in which the bytes differ, as upper and lower case do.
        fold = either & ~both
        sieve.value[probe], sieve.fold[probe] = either, fold
        ignored: cython.int = fold
        while sieve.test != SIEVE_BUCKETS and ignored >= 0:
            chances[0] += self.shares[either ^ ignored]
            ignored = (ignored - 1) & fold if ignored else -1

    def adopt(self, sieve: pointer[Sieve], leads: list[Node], chance: double) -> cython.void:
        prefilter = self.prefilter
        prefilter.has_factor, prefilter.factor = True, sieve[0]
        prefilter.lead_count, prefilter.shortest_lead = min(len(leads), MOST_LEADS), -self.behind
        # A rare hit at a match's start is likely to be one, so checking it first would be wasted.
        prefilter.check_count = min(self.width, MOST_CHECKS) if leads or chance > 2e-3 else 0
        memcpy(prefilter.checks, self.columns, sizeof(prefilter.checks))
        memset(prefilter.leads, 0, sizeof(prefilter.leads))
        node: Node
        for i in range(len(leads)):
            node, lead = (
                leads[i],
                address(prefilter.leads[max(prefilter.lead_count - len(leads) + i, 0)]),
            )
            prefilter.shortest_lead += node.shortest
            lead.longest += node.longest
            pending: list[Node] = [node]
            for node in pending:
                if isinstance(node, Chars):
                    unite(address(lead.chars), address(cast(Chars, node).chars.members.mask))
                elif isinstance(node, Reference) or len(pending) > 1000:
                    fill(address(lead.chars), _ALL)
                    break
                elif not isinstance(node, Look):
                    pending += node.children
        if self.behind:  # its elements have fixed lengths, so a hit tells the start exactly
            prefilter.lead_count = 0
