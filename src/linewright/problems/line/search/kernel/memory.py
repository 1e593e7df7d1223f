"""The states of a beam: a bounded heap for each level, and a table that finds repeats."""

from linewright.engines.kernels import Floats2, Ints, Ints2, inline
from linewright.problems.line.search.kernel.arrays import (
    BITS,
    BUCKET,
    COST,
    CURRENT,
    CUTOFF,
    ENTRY,
    FLOOR,
    HASH,
    KEY,
    LEVEL,
    LOSSY,
    LOST,
    NODE,
    NODES,
    QUEUED,
    SLOT,
    Beam,
)


@inline
def lose(beam: Beam, floor: float) -> None:
    """Plans no cheaper than `floor` go unexplored, so a prover can show no more than that."""
    beam.registers[LOSSY] = 1
    beam.gauges[LOST] = min(beam.gauges[LOST], floor)
    if not beam.hopeful:
        beam.gauges[CUTOFF] = min(beam.gauges[CUTOFF], floor)


@inline
def threshold(beam: Beam, level: int) -> float:
    """The key that a state must beat to enter this level."""
    heap = level % len(beam.heap_sizes)
    if beam.heap_sizes[heap] < beam.width:
        return 1e300
    return float(beam.scores[beam.heaps[heap, 0], KEY])


def next_node(beam: Beam) -> int:
    """The best state of the lowest level that is not expanded yet, or -1."""
    registers, count = beam.registers, len(beam.heap_sizes)
    for _ in range(count + 1):
        heap = beam.heaps[registers[CURRENT] % count]
        if registers[QUEUED] < beam.heap_sizes[registers[CURRENT] % count]:
            registers[QUEUED] += 1
            return int(heap[registers[QUEUED] - 1])
        beam.heap_sizes[registers[CURRENT] % count] = registers[QUEUED] = 0
        registers[CURRENT] += 1
        heap = beam.heaps[registers[CURRENT] % count]
        for last in range(beam.heap_sizes[registers[CURRENT] % count] - 1, 0, -1):
            moved, heap[last] = heap[last], heap[0]
            _settle(beam.nodes, beam.scores, heap, last, 0, moved)
    return -1


@inline
def admit(
    beam: Beam, state: Ints, mark: int, level: int, key: float, cost: float, limited: bool
) -> int:
    """The node in which to store a state, or -1 if one as good is known or memory is full."""
    nodes, scores, table = beam.nodes, beam.scores, beam.table
    heap_number = level % len(beam.heap_sizes)
    heap, size = beam.heaps[heap_number], beam.heap_sizes[heap_number]
    bucket = (mark & (len(table) // BUCKET - 1)) * BUCKET
    tag = mark >> 32 & 0x3FFFFFFF
    entry = bucket
    for probe in range(bucket, bucket + BUCKET):
        twin = table[probe] & 0xFFFFFFFF
        if twin < table[entry] & 0xFFFFFFFF:
            entry = probe
        if twin and table[probe] >> 32 == tag and _holds(nodes, twin, state):
            if scores[twin, COST] <= cost and (not limited or nodes[twin, LEVEL] <= level):
                return -1
            if nodes[twin, LEVEL] == level:
                scores[twin, KEY] = key
                _settle(nodes, scores, heap, size, nodes[twin, SLOT], twin)
                return int(twin)

    if size == beam.width:
        node, slot = heap[0], 0
        lose(beam, scores[node, FLOOR])
        if table[nodes[node, ENTRY]] & 0xFFFFFFFF == node:
            table[nodes[node, ENTRY]] = 0
    elif beam.registers[NODES] < len(nodes):
        node, slot = beam.registers[NODES], size
        beam.registers[NODES] += 1
        size += 1
        beam.heap_sizes[heap_number] = size
    else:
        lose(beam, scores[beam.registers[NODE], FLOOR])
        return -1
    table[entry] = tag << 32 | node
    nodes[node, ENTRY], nodes[node, HASH], nodes[node, LEVEL] = entry, mark, level
    for column in range(BITS, len(state)):
        nodes[node, column] = state[column]
    scores[node, KEY] = key
    _settle(nodes, scores, heap, size, slot, node)
    return int(node)


@inline
def _holds(nodes: Ints2, node: int, state: Ints) -> bool:
    different = 0
    for column in range(BITS, len(state)):
        different |= nodes[node, column] ^ state[column]
    return different == 0


def _settle(nodes: Ints2, scores: Floats2, heap: Ints, size: int, slot: int, node: int) -> None:
    """Put a node into a heap that has the worst key on top, starting from an open slot."""
    key = scores[node, KEY]
    while slot and scores[heap[(slot - 1) // 2], KEY] < key:
        heap[slot] = heap[(slot - 1) // 2]
        nodes[heap[slot], SLOT] = slot
        slot = (slot - 1) // 2
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        if child + 1 < size and scores[heap[child + 1], KEY] > scores[heap[child], KEY]:
            child += 1
        if scores[heap[child], KEY] <= key:
            break
        heap[slot] = heap[child]
        nodes[heap[slot], SLOT] = slot
        slot = child
    heap[slot] = node
    nodes[node, SLOT] = slot
