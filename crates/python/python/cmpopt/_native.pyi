from collections.abc import Callable
from os import PathLike
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
_Set: TypeAlias = list[int]
_Hex: TypeAlias = list[list[str]]
_Matrix: TypeAlias = tuple[int, _Hex]

class Stopped(RuntimeError):
    cause: str
    best: _Set | None
    comparisons: int
    rounds: int
    leader: Any

class Hidden:
    @staticmethod
    def graph(vertices: int, edges: _Array, weights: _Array | list[str] | None) -> Hidden: ...
    @staticmethod
    def weights(weights: _Array | list[str], target: str) -> Hidden: ...
    @staticmethod
    def criteria(weights: _Array | list[str]) -> Hidden: ...

class Judge:
    def __init__(
        self,
        oracle: object,
        budget: int | None,
        transcript: tuple[str | PathLike[str], str] | None,
        error_rate: float,
        confidence: float,
        batch: int | None,
        form: str,
    ) -> None: ...

class Matroid:
    @staticmethod
    def graphic(vertices: int, edges: _Array) -> Matroid: ...
    @staticmethod
    def linear(matrix: _Matrix) -> Matroid: ...
    @staticmethod
    def partition(parts: _Set, capacities: _Set) -> Matroid: ...
    @staticmethod
    def uniform(elements: int, rank: int) -> Matroid: ...
    @staticmethod
    def tested(elements: int, is_independent: Callable[[_Set], bool]) -> Matroid: ...

def optimize(
    judge: Judge, optimizer: object, settings: dict[str, Any], fields: dict[str, Any]
) -> None: ...
def verify_search(certificate: str, optimizer: object, tolerance: float) -> tuple[_Set, float]: ...

class _Solver(Protocol):
    """Takes the fields of a problem's description, and returns those of its result."""

    def __call__(self, judge: Judge, /, **fields: object) -> dict[str, Any]: ...

min_cut: _Solver
weighted_min_cut: _Solver
reconstruct: _Solver
sample_edges: _Solver
percolate: _Solver
sparsify: _Solver
densest_subgraph: _Solver
densest_bipartite_subgraph: _Solver
max_cut: _Solver
spanning_forest: _Solver
min_basis: _Solver
sort_bases: _Solver
intersect: _Solver
matching: _Solver
assign: _Solver
shortest_walk: _Solver
choose: _Solver
subset_sum: _Solver
k_sum: _Solver
sumset: _Solver
sort_sets: _Solver

def verify(certificate: str, points: _Array) -> int: ...
def cut_values(edges: _Array, sides: _Array) -> _Array: ...
def cone_contains(generators: _Array, points: _Array) -> _Array: ...
def cone_distances(generators: _Array, points: _Array) -> _Array: ...
def invariant_factors(matrix: _Matrix) -> list[str]: ...
def smith_decomposition(matrix: _Matrix) -> list[_Hex]: ...
def null_space(matrix: _Matrix) -> _Hex: ...
def determinants(modulus: int, matrices: _Array) -> _Array: ...
def cauchy_binet(
    modulus: int, period: int, columns: list[_Set], multipliers: _Set, costs: _Set
) -> _Set: ...
