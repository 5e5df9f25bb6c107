#!/usr/bin/env python3
"""Write a seeded benchmark instance to standard output.

usage: generate.py FAMILY SIZE [SEED]      SIZE is the number of vertices, roughly
"""
import math
import random
import sys


def grid_edges(width, height):
    for y in range(height):
        for x in range(width):
            v = y * width + x + 1
            if x + 1 < width:
                yield v, v + 1
            if y + 1 < height:
                yield v, v + width


def dimacs(kind, n, nodes, arcs):
    yield f"p {kind} {n} {len(arcs)}"
    for node in nodes:
        yield "n " + " ".join(map(str, node))
    for arc in arcs:
        yield "a " + " ".join(map(str, arc))


def edge_list(edges):
    return (" ".join(map(str, e)) for e in edges)


def transshipment(n, degree, rng):
    """sqrt(n) sources and sinks, joined by dear chains that keep it feasible, plus random arcs."""
    k = max(1, math.isqrt(n))
    inner = list(range(k + 1, n - k + 1))
    rng.shuffle(inner)
    arcs = []
    for i in range(k):
        chain = [i + 1] + inner[i::k] + [n - i]
        arcs += [(u, v, 0, 1000, rng.choice((10000, rng.randint(1, 10000)))) for u, v in zip(chain, chain[1:])]
    while len(arcs) < degree * n:
        u, v = rng.randint(1, n), rng.randint(1, n)
        if u != v:
            arcs.append((u, v, 0, rng.randint(1, 1000), rng.randint(1, 10000)))
    arcs.sort(key=lambda arc: arc[0])
    supplies = [(i + 1, 1000) for i in range(k)] + [(n - i, -1000) for i in range(k)]
    return dimacs("min", n, supplies, arcs)


def min_sparse(n, rng):
    """mincost: in the manner of NETGEN, 8 arcs a vertex."""
    return transshipment(n, 8, rng)


def min_dense(n, rng):
    """mincost: in the manner of NETGEN, sqrt(n) arcs a vertex."""
    return transshipment(n, math.isqrt(n), rng)


def min_grid(n, rng):
    """mincost: a square grid, supplies on the left side and demands on the right."""
    side = math.isqrt(n)
    arcs = [(a, b, 0, rng.randint(200, 1000), rng.randint(1, 10000))
            for u, v in grid_edges(side, side) for a, b in ((u, v), (v, u))]
    supplies = [(y * side + 1, 200) for y in range(side)] + [((y + 1) * side, -200) for y in range(side)]
    return dimacs("min", side * side, supplies, arcs)


def min_image(n, rng):
    """mincost: earth mover's distance between two smooth images, mass on every pixel."""
    side = math.isqrt(n)

    def image():
        blobs = [(rng.random(), rng.random(), 0.02 + rng.random() / 20) for _ in range(5)]
        return [int(sum(500 * math.exp(-((x / side - a) ** 2 + (y / side - b) ** 2) / r) for a, b, r in blobs))
                + rng.randint(0, 20) for y in range(side) for x in range(side)]

    first, second = image(), image()
    ratio = sum(first) / sum(second)
    supply = [a - int(b * ratio) for a, b in zip(first, second)]
    for v in rng.sample(range(len(supply)), sum(supply)):
        supply[v] -= 1
    total = sum(s for s in supply if s > 0)
    arcs = [(a, b, 0, total, cost) for u, v in grid_edges(side, side)
            for cost in (rng.randint(100, 150),) for a, b in ((u, v), (v, u))]
    return dimacs("min", side * side, [(v + 1, s) for v, s in enumerate(supply) if s], arcs)


def min_oneway(n, rng):
    """mincost: a square grid of one-way arcs, with the supplies of a random flow on every vertex."""
    side = math.isqrt(n)
    supply, arcs = [0] * (side * side + 1), []
    for u, v in grid_edges(side, side):
        capacity = rng.randint(1, 1000)
        flow = rng.randint(0, capacity)
        supply[u] += flow
        supply[v] -= flow
        arcs.append((u, v, 0, capacity, rng.randint(1, 1000)))
    return dimacs("min", side * side, [(v, s) for v, s in enumerate(supply) if s], arcs)


def max_frames(n, rng):
    """maxflow: in the manner of RMF, grid frames joined by random permutations."""
    side = max(2, round((n / 4) ** (1 / 3)))
    size, frames = side * side, 4 * side
    arcs = []
    for frame in range(frames):
        base = frame * size
        arcs += [(base + a, base + b, 1000 * size) for u, v in grid_edges(side, side) for a, b in ((u, v), (v, u))]
        if frame + 1 < frames:
            order = rng.sample(range(1, size + 1), size)
            arcs += [(base + i + 1, base + size + v, rng.randint(1, 1000)) for i, v in enumerate(order)]
    return dimacs("max", size * frames, [(1, "s"), (size * frames, "t")], arcs)


def max_image(n, rng):
    """maxflow: two-label segmentation of a noisy image."""
    side = math.isqrt(n)
    source, sink = side * side + 1, side * side + 2
    arcs = [(a, b, w) for u, v in grid_edges(side, side) for w in (rng.randint(10, 60),) for a, b in ((u, v), (v, u))]
    for v in range(side * side):
        lean = int(12 * math.sin(v % side / 23) * math.cos(v // side / 31) + rng.gauss(0, 40))
        if lean:
            arcs.append((source, v + 1, lean) if lean > 0 else (v + 1, sink, -lean))
    return dimacs("max", sink, [(source, "s"), (sink, "t")], arcs)


def hide_potential(n, arcs, rng):
    potential = [rng.randint(0, 10**6) for _ in range(n + 1)]
    rng.shuffle(arcs)
    return dimacs("sp", n, [], [(u, v, w + potential[u] - potential[v]) for u, v, w in arcs])


def sp_random(n, rng):
    """sssp --source 1: a random graph, half its arcs negative, no negative cycle."""
    arcs = [(v, v % n + 1, 10000) for v in range(1, n + 1)]
    arcs += [(rng.randint(1, n), rng.randint(1, n), rng.randint(0, 10000)) for _ in range(4 * n)]
    return hide_potential(n, arcs, rng)


def sp_deep(n, rng):
    """sssp --source 1: shortest paths of n arcs among many tempting short cuts."""
    name = [0, 1] + rng.sample(range(2, n + 1), n - 1)
    arcs = [(name[i], name[i + 1], 0) for i in range(1, n)]
    for _ in range(4 * n):
        i, j = rng.randint(1, n), rng.randint(1, n)
        arcs.append((name[i], name[j], abs(i - j) ** 2 // n + 1))
    return hide_potential(n, arcs, rng)


def preferential(n, degree, rng):
    edges = [(u, v) for v in range(1, degree + 2) for u in range(1, v)]
    ends = [v for edge in edges for v in edge]
    for v in range(degree + 2, n + 1):
        chosen = set()
        while len(chosen) < degree:
            chosen.add(rng.choice(ends))
        for u in sorted(chosen):
            edges.append((u, v))
            ends += (u, v)
    return edges


def cut_social(n, rng):
    """gomoryhu, mincut, vertexconn, expander: preferential attachment, unweighted."""
    return edge_list(preferential(n, 5, rng))


def cut_grid(n, rng):
    """gomoryhu, mincut: a weighted square grid."""
    side = math.isqrt(n)
    return edge_list((u, v, rng.randint(1, 100)) for u, v in grid_edges(side, side))


def cut_clusters(n, rng):
    """gomoryhu, mincut, vertexconn, expander: a ring of 16 dense clusters with few edges between."""
    size = n // 16
    edges = set()
    for c in range(16):
        edges |= {(c * size + u, c * size + v) for u, v in preferential(size, 10, rng)}
        for _ in range(rng.randint(2, 4)):
            edges.add((c * size + rng.randint(1, size), (c + 1) % 16 * size + rng.randint(1, size)))
    return edge_list(sorted(edges))


def cut_directed(n, rng):
    """mincut, vertexconn, expander, scc: two halves, with many arcs one way and three back."""
    half = n // 2
    arcs = set()
    for base in (0, half):
        for _ in range(6):
            order = rng.sample(range(base + 1, base + half + 1), half)
            arcs |= set(zip(order, order[1:] + order[:1]))
    arcs |= {(rng.randint(1, half), half + rng.randint(1, half)) for _ in range(half)}
    arcs |= {(half + rng.randint(1, half), rng.randint(1, half)) for _ in range(3)}
    return dimacs("sp", 2 * half, [], [(u, v, 1) for u, v in sorted(arcs)])


def assignment(n, rng):
    """matching: n/2 workers, 10 offers each, with a perfect matching."""
    half = n // 2
    order = rng.sample(range(half), half)
    arcs = [(u + 1, half + v + 1, rng.randint(1, 10**6))
            for u in range(half) for v in sorted({order[u], *rng.sample(range(half), 9)})]
    return dimacs("asn", 2 * half, [(u + 1,) for u in range(half)], arcs)


FAMILIES = {f.__name__.replace("_", "-"): f for f in (
    min_sparse, min_dense, min_grid, min_image, min_oneway, max_frames, max_image,
    sp_random, sp_deep, cut_social, cut_grid, cut_clusters, cut_directed, assignment)}

if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in FAMILIES:
        sys.exit(__doc__ + "\n" + "\n".join(f"  {name:13}{f.__doc__}" for name, f in FAMILIES.items()))
    seed = int(sys.argv[3]) if len(sys.argv) > 3 else 1
    sys.stdout.writelines(line + "\n" for line in FAMILIES[sys.argv[1]](int(sys.argv[2]), random.Random(seed)))
