"""Records the answers of POT, scikit-learn and CVXOPT on small random inputs.

Run it in this folder, with Debian's python3-pot, python3-sklearn and python3-cvxopt:

    python3 record.py > recorded.json
"""

import json

import cvxopt
import numpy as np
import ot
import sklearn
from cvxopt import matrix, solvers
from sklearn.isotonic import IsotonicRegression

rng = np.random.default_rng(6)
solvers.options.update(show_progress=False, abstol=1e-9, reltol=1e-9, feastol=1e-9, maxiters=300, refinement=3)
CVXOPT, POT, SKLEARN = f"CVXOPT {cvxopt.__version__}", f"POT {ot.__version__}", f"scikit-learn {sklearn.__version__}"


def numbers(size, low, high):
    return rng.uniform(low, high, size).round(3)


def ring_with_chords(n, chords):
    return [(v, (v + 1) % n) for v in range(n)] + [tuple(map(int, rng.choice(n, 2, replace=False))) for _ in range(chords)]


def incidence(n, edges):
    """Row v gives what leaves vertex v less what enters it."""
    b = np.zeros((n, len(edges)))
    for e, (u, v) in enumerate(edges):
        b[u, e], b[v, e] = 1, -1
    return b


def power(w, p):
    """Returns sum(w * |x|^p) in the form that solvers.cp takes. Below p = 2, x must be positive."""

    def objective(x=None, z=None):
        if x is None:
            return 0, matrix(np.ones(len(w)))
        x = np.ravel(x)
        if p < 2 and x.min() <= 0:
            return None
        first = (matrix(w @ abs(x) ** p), matrix(w * p * x * abs(x) ** (p - 2)).T)
        return first if z is None else first + (matrix(np.diag(z[0] * w * p * (p - 1) * abs(x) ** (p - 2) + 1e-6)),)  # never singular

    return objective


def least_power(weight, p, g, h, a=None, b=None):
    """Returns the x of least sum(weight * |x|^p) with g x <= h and a x = b, and that value."""
    n = len(weight)
    a, b = (np.zeros((0, n)), np.zeros(0)) if a is None else (a, b)
    if p == 2:
        answer = solvers.qp(matrix(np.diag(2 * weight)), matrix(np.zeros(n)), matrix(g), matrix(h), matrix(a), matrix(b))
        x = np.ravel(answer["x"])
    elif p > 2:
        answer = solvers.cp(power(weight, p), matrix(g), matrix(h), A=matrix(a), b=matrix(b))
        x = np.ravel(answer["x"])
    else:  # x is the difference of two parts that are at least 0
        g, h = np.vstack([np.hstack([g, -g]), -np.eye(2 * n)]), np.concatenate([h, np.zeros(2 * n)])
        w, equal = np.tile(weight, 2), dict(A=matrix(np.hstack([a, -a])), b=matrix(b))
        answer = solvers.lp(matrix(w), matrix(g), matrix(h), **equal) if p == 1 else solvers.cp(power(w, p), matrix(g), matrix(h), **equal)
        x = np.ravel(answer["x"])[:n] - np.ravel(answer["x"])[n:]
    # Below p = 2 the slope is so steep near 0 that the dual residual can stall short of the tolerance.
    assert answer["gap"] < 1e-7 and answer["primal infeasibility"] < 1e-9 and answer["dual infeasibility"] < 1e-5, (p, answer)
    return x, weight @ abs(x) ** p


def pnorm():
    for p, directed in [(1, False), (1.5, False), (2, True), (3, False), (2.5, True)]:
        n, edges = 12, ring_with_chords(12, 18)
        m, supply = len(edges), rng.integers(-2, 3, n).astype(float)
        weight, supply[0] = numbers(m, 0.5, 3), supply[0] - supply.sum()
        limit = np.zeros(m) if directed else np.full(m, 100.0)
        _, value = least_power(weight, p, -np.eye(m), limit, incidence(n, edges)[1:], supply[1:])
        yield dict(peer=CVXOPT, p=p, directed=directed, edges=edges, weights=weight, given=supply, value=value)


def diffusion():
    for p in [1, 2, 3]:
        n, edges = 30, ring_with_chords(30, 15)
        b, mass = incidence(n, edges), np.zeros(n)
        mass[[0, 7]] = 30, 12
        flow, value = least_power(np.ones(len(edges)), p, -b / 10, (abs(b).sum(axis=1) - mass) / 100)
        yield dict(peer=CVXOPT, p=p, edges=edges, given=mass, value=value * 10**p)  # solved in tens


def isotonic():
    n = 40
    y, weight = np.linspace(0, 2, n).round(3) + numbers(n, -1, 1), numbers(n, 0.5, 3)
    fit = IsotonicRegression().fit_transform(np.arange(n), y, sample_weight=weight)
    yield dict(peer=SKLEARN, p=2, directed=True, edges=[(v, v + 1) for v in range(n - 1)], given=y, weights=weight,
               value=weight @ (fit - y) ** 2, solution=fit)
    for p in [1, 1.5, 2, 3, 0]:  # 0 stands for infinity
        edges = [tuple(sorted(map(int, rng.choice(n, 2, replace=False)))) for _ in range(80)]
        order = incidence(n, edges).T
        case = dict(peer=CVXOPT, p=p, directed=True, edges=edges, given=y, weights=weight)
        if p == 0:
            down = -np.ones((n, 1))
            g = np.block([[order, np.zeros((len(edges), 1))], [np.diag(weight), down], [-np.diag(weight), down]])
            answer = solvers.lp(matrix(np.eye(n + 1)[n]), matrix(g), matrix(np.concatenate([-order @ y, np.zeros(2 * n)])))
            yield dict(case, value=answer["primal objective"])
        else:
            miss, value = least_power(weight, p, order, -order @ y)
            yield dict(case, value=value, solution=y + miss if p == 2 else None)


def transport():
    for rows, columns, entropy in [(9, 14, 0), (70, 80, 0), (9, 14, 0.5), (12, 10, 0.02), (12, 10, 0.002)]:
        cost = ot.dist(rng.random((rows, 2)), rng.random((columns, 2))).round(4)
        a, b = numbers(rows, 0.1, 1), numbers(columns, 0.1, 1)
        a, b = a / a.sum(), b / b.sum()
        plan = ot.sinkhorn(a, b, cost, entropy, method="sinkhorn_log", numItermax=10**6, stopThr=1e-13) if entropy else ot.emd(a, b, cost)
        assert abs(plan.sum(axis=0) - b).max() + abs(plan.sum(axis=1) - a).max() < 1e-11
        yield dict(peer=POT, entropy=entropy, weights=cost.ravel(), given=a, to=b, value=(plan * cost).sum(),
                   solution=plan.ravel() if entropy else None)


def scaling():
    for n in [5, 12]:
        a = numbers((n, n), 0.3, 2) ** 6
        scaled = ot.sinkhorn(np.ones(n), np.ones(n), -np.log(a), 1, numItermax=10**6, stopThr=1e-13)
        yield dict(peer=POT, weights=a.ravel(), given=np.ones(n), solution=scaled.ravel())


cases = [dict(problem=make.__name__, **case) for make in [pnorm, diffusion, isotonic, transport, scaling] for case in make()]
print("[\n" + ",\n".join(json.dumps(case, default=np.ndarray.tolist, separators=(",", ":")) for case in cases) + "\n]")
