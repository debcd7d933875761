import csv

import numpy as np
import pytest
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from sketchviz.files.formats import read_table
from sketchviz.lessons.common.problem import SettingsError
from sketchviz.lessons.your_data import VIEWS, choose
from sketchviz.lessons.your_data.data import Fit, Settings, fitted, problem_of
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import file_choices
from sketchviz.ui.file_form import coefficients_csv
from tests.pages import lesson


def upload(n, d, scale=1.0):
    rng = np.random.default_rng(0)
    A = scale * (3 + rng.standard_t(3, (n, d)) * np.arange(1, d + 1))
    data = Dataset.of(A, A[:, 0] + rng.standard_normal(n), [f"c{k}" for k in range(d)])
    return {"data": "upload", "upload": data}


@pytest.mark.parametrize("shape", [(60, 5), (20, 30)])
def test_held_out_errors_match_a_pipeline_that_sees_only_the_fitted_rows(shape):
    values = upload(*shape)
    result = VIEWS["choose"].result({**values, "standardise": True, "nu": 1.234})
    A, y, (fit, held) = values["upload"].A, values["upload"].y, choose.split(shape[0], 0)
    assert sorted([*fit, *held]) == list(range(shape[0]))
    assert 1.234 in result.nus
    for nu, error in zip(result.nus[1:], result.held_out[1:], strict=True):
        model = make_pipeline(StandardScaler(), Ridge(nu**2)).fit(A[fit], y[fit])
        misses = model.predict(A[held]) - y[held]
        assert error == pytest.approx(np.sqrt(np.mean(misses**2)), rel=1e-5)


def test_too_few_rows_to_hold_out_are_refused():
    with pytest.raises(SettingsError, match="at least 5"):
        VIEWS["choose"].result(upload(4, 2))


@pytest.mark.parametrize("view", ["choose", "spectrum"])
def test_every_frame_of_data_in_large_units_can_be_chosen(view):
    nus = VIEWS[view].result(upload(30, 3, 1e12)).nus.tolist()
    assert [lesson("your_data").by_key["nu"].parse(repr(nu)) for nu in nus] == nus


@pytest.mark.parametrize("delimiter", ",;")
def test_a_downloaded_name_stays_one_inert_cell(delimiter):
    text = coefficients_csv(Fit(("a;=1+1;",), np.ones(1), None, "")).decode("utf-8-sig")
    _, row = csv.reader(text.splitlines(), delimiter=delimiter)
    assert row[0].startswith("a;=1+1;")
    assert not any(cell.startswith("=") for cell in row)


@pytest.fixture
def form(monkeypatch):
    monkeypatch.setattr(file_choices, "read_upload", read_table)

    def read(lines):
        form = file_choices.Form({"main": "\n".join(lines).encode()}, "houses.csv")
        form.refresh()
        return form

    return read


HOUSES = ["area,city,age,price", *(f"{k},Oslo,{k * k % 7},{55 + 2 * k}" for k in range(12))]


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ([*HOUSES[:4], "n.a.,Oslo,1,2", *HOUSES[4:]], "5"),
        ([*HOUSES[:4], "1,Oslo,1,n.a.", *HOUSES[4:]], "5"),
        ([*HOUSES, "Note: prices in kEUR,,,"], "14"),
        ([HOUSES[0], "n.a.,Oslo,1,2", *HOUSES[1:], *["n.a.,Oslo,1,2"] * 3], "2,15-"),
    ],
)
def test_a_faulty_cell_stops_the_fit_and_leaving_it_out_keeps_the_target(form, lines, rows):
    houses = form(lines)
    assert houses.data is None
    assert f"in row {rows.split(',')[0]}" in houses.error
    assert houses.description() == "houses.csv, target price"
    houses.choices["--ignore-rows"] = rows
    houses.refresh()
    assert (houses.description(), houses.data.names) == (
        "houses.csv, target price",
        ("area", "age"),
    )
    fit = fitted(Settings("upload", upload=houses.data))
    assert [fit.intercept, *fit.slopes] == pytest.approx([55, 2, 0], abs=1e-9)


def test_chosen_columns_outlast_a_change_of_names(form):
    houses = form(HOUSES)
    houses.choices |= {"target": 0, "--drop": [1, 2], "--ignore-rows": "1"}
    houses.refresh()
    assert (houses.data.y.tolist(), houses.data.names) == ([*range(12)], ("column 4",))


def test_a_table_past_the_limit_is_told_why(form):
    error = form(["x,y", *["1,2"] * 100_001]).error
    assert all(part in error for part in ("100,001 rows", "dense SVD", "sketchviz solve"))


@pytest.mark.parametrize("standardise", [False, True])
def test_celsius_and_kelvin_are_one_direction_and_a_timestamp_another(standardise):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        celsius, stamps = np.round(rng.uniform(36, 39, 30), 1), 1.7e9 + rng.uniform(0, 60, 30)
        A = np.column_stack([celsius, celsius + 273.15, stamps])
        upload = Dataset.of(A, celsius + rng.standard_normal(30), "ckt")
        problem = problem_of(Settings("upload", standardise=standardise, upload=upload))
        assert np.count_nonzero(problem.sigma) == 2
        assert np.abs(problem.solution).max() < 10
