"""Any linear or mixed-integer model as a family for `optimize`, solved by HiGHS.

It needs the `highs` extra.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal, InvalidOperation, localcontext
from fractions import Fraction
from os import PathLike, fspath
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from cmpopt import _native, read

Column = Mapping[str, Any] | Sequence[Any]

# HiGHS has absolute tolerances of about 1e-7, so costs are scaled to give a solution this size.
_SIZE = 1e6
_LEAST_SIZE = 1e2
# It takes 1e20 for infinite.
_LARGEST_COST = 1e18
# A variable's value is kept to this many decimals, below which it is noise.
_DECIMALS = 9


def _amount(number: object, place: str) -> Decimal:
    try:
        amount = Decimal(str(number))
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite() or abs(amount.adjusted()) > 100:
        raise ValueError(f"{place}: {number!r} is not a number of a usable size")
    return amount


def read_table(
    path: str | PathLike[str],
    *,
    separator: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> dict[str, dict[str, str]]:
    """The criteria in a table whose first column names the variables.

    It is read as the command reads tables, and the keywords are its flags. Numbers come as
    plain decimals, without their currency signs or units.
    """
    options: dict[str, object] = dict(
        separator=separator, decimal_mark=decimal_mark, encoding=encoding
    )
    columns, notes = _native.read_columns(path, read._flags(path, options))
    read._warn(notes)
    if len(columns) < 2 or len(dict(columns)) < len(columns):
        raise ValueError(f"{path}: the header needs a column of variables, then distinct criteria")
    (_, variables), *criteria = columns
    for variable, rows in Counter(variables).items():
        if rows > 1:
            raise ValueError(f"{path}: {variable!r} needs one row, and has {rows}")
    return {name: dict(zip(variables, cells, strict=True)) for name, cells in criteria}


class Model:
    """An optimiser for the feasible points of an LP or MPS file, or of a `highspy.Highs`.

    `table` gives each criterion's amount for each variable, as a list or by the variables' names,
    where those left out have zero. `objective` names the model's own objective as one more
    criterion, the first, of which more is better if the model maximises. A solution lists the
    variables that are not zero, and its label gives their values.
    """

    tolerance = 1e-6
    explore = 4

    def __init__(
        self,
        model: str | PathLike[str] | highspy.Highs,
        table: Mapping[str, Column],
        *,
        objective: str | None = None,
    ) -> None:
        self._solver = highspy.Highs()
        for option, value in ("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0):
            self._solver.setOptionValue(option, value)
        if isinstance(model, highspy.Highs):
            self._solver.passModel(model.getModel())
        elif self._solver.readModel(fspath(model)) == highspy.HighsStatus.kError:
            raise ValueError(f"{model}: HiGHS cannot read it as an LP or MPS file")
        lp = self._solver.getLp()
        if lp.num_col_ == 0 or self._solver.getModel().hessian_.dim_ > 0:
            raise ValueError("the model needs variables, and a linear objective")
        if objective in table:
            raise ValueError(f"the table has a criterion {objective!r} already")
        self.variables: list[str] = list(lp.col_names_) or [f"x{at}" for at in range(lp.num_col_)]
        named = {objective: list(lp.col_cost_), **table} if objective else table
        self.criteria = list(named)
        maximises = lp.sense_ == highspy.ObjSense.kMaximize
        self.higher = [objective] if objective and maximises else []
        self._offsets = [Decimal(repr(lp.offset_) if name == objective else 0) for name in named]
        self._columns = [self._column(name, column) for name, column in named.items()]
        self._amounts = np.array(self._columns, float)
        whole = highspy.HighsVarType.kInteger, highspy.HighsVarType.kSemiInteger
        self._is_whole = [kind in whole for kind in lp.integrality_] or [False] * lp.num_col_
        self._solver.changeObjectiveSense(highspy.ObjSense.kMinimize)
        self._solver.changeObjectiveOffset(0.0)

    def _column(self, name: str, column: Column) -> list[Decimal]:
        if hasattr(column, "keys"):
            amounts = dict(column)
            if unknown := amounts.keys() - set(self.variables):
                raise ValueError(f"the model has no variable {min(unknown, key=str)!r}")
            column = [amounts.get(variable, 0) for variable in self.variables]
        if len(column) != len(self.variables):
            raise ValueError(f"{name!r} needs {len(self.variables)} amounts, one a variable")
        places = (f"{name!r} of {variable!r}" for variable in self.variables)
        return list(map(_amount, column, places))

    def _minimize(self, costs: NDArray[np.float64]) -> NDArray[np.float64] | None:
        self._solver.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._solver.run()
        status = self._solver.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            ending = self._solver.modelStatusToString(status)
            raise ValueError(f"for some weights of the criteria's signs, HiGHS ends with: {ending}")
        return np.array(self._solver.getSolution().col_value)

    def _minimize_at_scale(self, costs: NDArray[np.float64]) -> NDArray[np.float64] | None:
        """A huge penalty that the solution avoids must not dwarf the costs that it pays."""
        largest = np.abs(costs).max() or 1.0
        scale = _SIZE / largest
        while (point := self._minimize(costs * scale)) is not None:
            size = np.abs(costs) @ np.abs(point.round(_DECIMALS)) * scale
            if not 0 < size < _LEAST_SIZE:
                break
            if scale * largest > _LARGEST_COST / 2:
                raise ValueError("the weighted costs span too many digits for HiGHS")
            scale = min(scale * _SIZE / size, _LARGEST_COST / largest)
        return point

    def __call__(self, weights: Sequence[int]) -> tuple[list[int], list[Decimal], str] | None:
        """The solution of least weighted total, with its totals and its label."""
        if len(weights) != len(self.criteria):
            raise ValueError(f"{len(weights)} weights for the criteria {self.criteria}")
        heaviest = max(map(abs, weights)) or 1
        costs = np.array([float(Fraction(w) / heaviest) for w in weights]) @ self._amounts
        point = self._minimize_at_scale(costs)
        if point is None:
            return None
        found = zip(point.tolist(), self._is_whole, strict=True)
        rounded = (round(value, 0 if is_whole else _DECIMALS) for value, is_whole in found)
        values = {at: Decimal(repr(value)).normalize() for at, value in enumerate(rounded) if value}
        with localcontext(prec=400):
            totals = [
                sum((column[at] * value for at, value in values.items()), offset)
                for column, offset in zip(self._columns, self._offsets, strict=True)
            ]
        label = ", ".join(f"{self.variables[at]}={value:f}" for at, value in values.items())
        return list(values), totals, label
