from collections.abc import Callable
from os import PathLike
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
_Exact: TypeAlias = _Array | list[str]
_Path: TypeAlias = str | PathLike[str]
_Set: TypeAlias = list[int]
_Hex: TypeAlias = list[list[str]]
_Matrix: TypeAlias = tuple[int, _Hex | list[list[tuple[int, str]]]]

class Stopped(RuntimeError):
    cause: str
    best: _Set | None
    comparisons: int
    rounds: int
    leader: Any
    ratio: float | None
    certificate: str | None

class Hidden:
    @staticmethod
    def graph(vertices: int, edges: _Array, weights: _Array | list[str] | None) -> Hidden: ...
    @staticmethod
    def weights(weights: _Array | list[str], target: str) -> Hidden: ...
    @staticmethod
    def criteria(weights: _Array | list[str]) -> Hidden: ...
    def compare(self, a: list[int], b: list[int]) -> int: ...
    def answers(self) -> int: ...

class Judge:
    def __init__(
        self,
        oracle: object,
        budget: int | None,
        transcript: tuple[str | PathLike[str], str] | None,
        trust: tuple[float, float, int | None],
        batch: int | None,
        form: str,
        progress: Callable[[int, float, str, bool], object] | None,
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

def balanced_cut(
    judge: Judge,
    vertices: int,
    edges: _Array | None,
    certify: bool,
    seed: int,
    fields: dict[str, Any],
) -> None: ...
def verify_cut(
    certificate: str, vertices: int | None, edges: _Array | None
) -> tuple[_Set, float]: ...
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
def sparse_edges(starts: _Array, columns: _Array, upper: bool) -> _Array: ...
def has_lower_half(hidden: Hidden, starts: _Array, columns: _Array) -> bool: ...
def read_graph(path: _Path, flags: list[str]) -> dict[str, Any]: ...
def read_matrix(path: _Path, flags: list[str], scale_rows: bool) -> tuple[_Hex, int, list[str]]: ...
def read_costs(path: _Path, flags: list[str], is_forbidden: bool | None) -> dict[str, Any]: ...
def read_table(
    path: _Path, flags: list[str], columns: list[str], label: str | None
) -> dict[str, Any]: ...
def read_columns(
    path: _Path, flags: list[str]
) -> tuple[list[tuple[str, list[str]]], list[str]]: ...
def read_values(path: _Path, flags: list[str]) -> tuple[_Exact, list[str]]: ...
def generate_graph(spec: str, seed: int) -> dict[str, Any]: ...
def generate_values(spec: str, seed: int) -> _Exact: ...
def generate_vectors(spec: str, seed: int) -> tuple[int, _Array, _Array]: ...
