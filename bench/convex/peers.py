"""Times one peer: peers.py PROBLEM SIZE RUNS, with the input as raw float64 on standard input.

Prints the least time in seconds and the value. Building the input is not timed.
"""

import sys
import time

import numpy as np

problem, size, runs = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
data = np.frombuffer(sys.stdin.buffer.read(), "<f8").copy()

if problem == "isotonic":
    from cvxopt import matrix, solvers, spmatrix

    n = size * size
    edges = [(v - 1, v) for v in range(n) if v % size] + [(v - size, v) for v in range(size, n)]
    order = spmatrix([1.0, -1.0] * len(edges), np.repeat(range(len(edges)), 2).tolist(), np.ravel(edges).tolist())
    squares, linear, zero = spmatrix(2.0, range(n), range(n)), matrix(-2 * data), matrix(0.0, (len(edges), 1))

    def solve():
        return solvers.qp(squares, linear, order, zero, options={"show_progress": False})

    def value(answer):
        return ((np.ravel(answer["x"]) - data) ** 2).sum()

else:
    import ot

    a, b, cost = data[:size], data[size : 2 * size], data[2 * size :].reshape(size, size)

    def solve():
        if problem == "exact":
            return ot.emd(a, b, cost, numItermax=10**9)
        return ot.sinkhorn(a, b, cost, cost.max() / 1000, method="sinkhorn_log", numItermax=10**9, stopThr=1e-9)

    def value(plan):
        return (plan * cost).sum()


times = []
while len(times) < runs and sum(times) < 10:
    start = time.perf_counter()
    answer = solve()
    times.append(time.perf_counter() - start)
print(min(times), value(answer))
