"""Data frames in `choose`, against pandas' own `idxmin`."""

import numpy as np
import pandas as pd
import pytest

import cmpopt

N = 40


def made(seed):
    rng = np.random.default_rng(seed)
    grades = pd.CategoricalDtype(["poor", "fair", "good"], ordered=True)
    return pd.DataFrame(
        {
            "price": pd.array(rng.integers(0, 99, N), "Int64"),
            "mpg": pd.array(rng.integers(0, 99, N) / 4, "Float64"),
            "manual": pd.array(rng.random(N) < 0.5, "boolean"),
            "colour": pd.Categorical(rng.choice(["red", "green", "blue"], N)),
            "grade": pd.Categorical(rng.choice(grades.categories, N), dtype=grades),
            "built": pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(0, 9, N), "D"),
        },
        index=pd.MultiIndex.from_product([["east", "west"], range(N // 2)]),
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_winner_is_labelled_by_the_index(seed):
    cars = made(seed)
    costs = cars["price"] - 3 * cars["mpg"] + 7 * cars["manual"].astype(int)
    costs += cars["colour"].map({"red": 20, "green": -5, "blue": 3}).astype(int)
    costs += cars["grade"].map({"poor": 40, "fair": 5, "good": 0}).astype(int)
    costs += np.sqrt(2) - cars["built"].dt.day

    def judge(a, b):
        return round(costs.iloc[a[0]] - costs.iloc[b[0]], 6)

    found = cmpopt.choose(cars, judge, method="guided", lower=["price"], higher=["mpg", "grade", 5])
    assert costs[found.label] == pytest.approx(costs[costs.idxmin()])
    assert found.label == cars.index[found.solution]
    assert cmpopt.verify(found.certificate, cars) == found.solution


def test_a_plain_frame_is_its_array():
    table = np.random.default_rng(0).integers(0, 50, (N, 3))
    judge = cmpopt.hidden_weights(table @ [1, -2, 3])
    frame = pd.DataFrame(table, columns=[2, 0, 1])
    expected = cmpopt.choose(table, judge, higher=[1])
    assert cmpopt.choose(frame, judge, higher=[0]) == expected
    years = pd.DataFrame(table, columns=[2020, 2021, 2022])
    assert cmpopt.choose(years, judge, higher=[2021]) == expected


def test_criteria_in_another_order_than_a_frame_are_refused():
    rows = cmpopt.families.rows(pd.DataFrame({"price": [1, 9], "mpg": [9, 1]}))
    with pytest.raises(ValueError, match="in this order"):
        cmpopt.optimize(rows, cmpopt.hidden_criteria([1, 0]), ["mpg", "price"])


def test_mistakes_are_named():
    cars = made(0)
    gap = cars.copy()
    gap.loc[("west", 3), "mpg"] = pd.NA
    for cause, frame, lower in [
        (r"row \('west', 3\), column 'mpg' is missing", gap, []),
        ("column 'name' does not hold machine", cars.assign(name="x"), []),
        ("column 'far' is inf", cars.assign(far=np.inf), []),
        ("column 'id' has numbers too large", cars.assign(id=2**60 + 1), []),
        ("'cost' must name exactly one", cars, ["cost"]),
        ("'colour' has no direction", cars, ["colour"]),
    ]:
        with pytest.raises(ValueError, match=cause):
            cmpopt.choose(frame, max, lower=lower)
    with pytest.raises(TypeError, match="give positions"):
        cmpopt.choose([[1], [2]], max, lower=["price"])
