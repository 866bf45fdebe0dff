"""The seeded generators. A specification and a seed give the instance that a study would make."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmpopt import _native
from cmpopt.read import Graph, _graph, _numbers


def graph(spec: str, seed: int = 0) -> Graph:
    """A graph such as `planted:n=4096,p=0.5,cut=200`. `cmpopt help generate` lists the families."""
    return _graph(_native.generate_graph(spec, seed))


def values(spec: str, seed: int = 0) -> NDArray[Any]:
    """Whole numbers, by `values:n=N,bound=B`."""
    return _numbers(_native.generate_values(spec, seed))


def vectors(spec: str, seed: int = 0) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """A vector in each row, and a weight for each.

    `boolean:n=N,dimension=D` gives points with linear costs, and `columns:n=N,rank=R,bound=B` the
    elements of a linear matroid.
    """
    dimension, entries, weights = _native.generate_vectors(spec, seed)
    return entries.reshape(len(weights), dimension), weights
