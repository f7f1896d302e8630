"""Writes capacitated_lp.txt: small capacitated matching problems, and their optima by an LP solver.

Run as `python3 capacitated_lp.py > capacitated_lp.txt`.
"""

import itertools
import random

import scipy
from scipy.optimize import linprog

# Two ends, a weight and a capacity.
Edge = tuple[int, int, int, float]


def optimum(vertices: int, edges: list[Edge], odd_sets: bool) -> float:
    rows = [[float(vertex in edge[:2]) for edge in edges] for vertex in range(vertices)]
    limits = [1] * vertices
    for size in range(3, vertices + 1, 2) if odd_sets else []:
        for members in itertools.combinations(range(vertices), size):
            rows.append([float(u in members and v in members) for u, v, _, _ in edges])
            limits.append(size // 2)
    result = linprog([-edge[2] for edge in edges], rows, limits, bounds=[(0, edge[3]) for edge in edges])
    assert result.success
    return -float(result.fun)


def draw(seed: int) -> tuple[int, list[Edge]]:
    source = random.Random(seed)
    vertices = 3 + seed % 9
    pairs = list(itertools.combinations(range(vertices), 2))
    lightest, heaviest = source.choice([(1, 1), (1, 4), (1, 1000), (900, 1000)])
    least, most = source.choice([(0.05, 0.6), (0.3, 0.7), (0.3, 1.0)])
    chosen = source.choices(pairs, k=source.randint(vertices, 3 * vertices))
    return vertices, [
        (u, v, source.randint(lightest, heaviest), round(source.uniform(least, most), 2)) for u, v in chosen
    ]


def main() -> None:
    print(f"# Made by capacitated_lp.py with SciPy {scipy.__version__} (HiGHS), every odd set enumerated.")
    print("# vertices; optimum; optimum without the odd sets; then u v weight capacity for each edge")
    for seed in range(72):
        vertices, edges = draw(seed)
        optima = [f"{optimum(vertices, edges, odd_sets):.10g}" for odd_sets in (True, False)]
        print("; ".join([str(vertices), *optima, *(" ".join(map(str, edge)) for edge in edges)]))


if __name__ == "__main__":
    main()
