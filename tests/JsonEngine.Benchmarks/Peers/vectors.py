"""vectors.py FILE ROWS DIMENSION K: times NumPy and FAISS on raw float32 rows, followed by the queries. Prints medians and ids as JSON."""
import json
import statistics
import sys
import time
from collections.abc import Callable

import faiss
import numpy as np

rows, dimension, k = map(int, sys.argv[2:5])
values = np.fromfile(sys.argv[1], dtype=np.float32).reshape(-1, dimension)
vectors, queries = values[:rows], values[rows:]
half_norms = np.einsum("ij,ij->i", vectors, vectors) / 2
index = faiss.IndexFlatL2(dimension)
index.add(vectors)


def with_numpy(batch: np.ndarray) -> np.ndarray:
    scores = batch @ vectors.T
    np.subtract(half_norms, scores, out=scores)
    best = np.argpartition(scores, k, axis=1)[:, :k]
    return np.take_along_axis(best, np.argsort(np.take_along_axis(scores, best, axis=1), axis=1), axis=1)


def with_faiss(batch: np.ndarray) -> np.ndarray:
    return index.search(batch, k)[1]


def measure(search: Callable[[np.ndarray], np.ndarray], batch: np.ndarray) -> dict[str, object]:
    times = []
    for _ in range(6):
        start = time.perf_counter()
        ids = search(batch)
        times.append((time.perf_counter() - start) * 1000)
    return {"ms": statistics.median(times[1:]), "ids": ids.tolist()}


print(json.dumps({n: {"NumPy": measure(with_numpy, queries[:n]), "FAISS": measure(with_faiss, queries[:n])} for n in (1, 5, 100)}))
