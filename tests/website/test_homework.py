"""The solved notebooks run, and the student's give nothing away."""

import re

import nbformat
import pytest

import sketchviz
from sketchviz.charts import Chart
from sketchviz.website import notebooks

each_notebook = pytest.mark.parametrize("solved", notebooks.SOLVED, ids=lambda path: path.stem)


def code_cells(text):
    notebook = nbformat.reads(text, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


@each_notebook
def test_the_solution_passes_every_check_and_ends_on_the_comparison(solved, capsys):
    text, names = solved.read_text(encoding="utf-8"), {}
    *cells, last = code_cells(text)
    *set_up, shown = last.splitlines()
    exec("\n".join([*cells, *set_up]), names)
    chart = eval(shown, names)
    assert isinstance(chart, Chart)
    assert re.search("random_signs|my_ihs|my_doubling", chart.to_csv())
    assert capsys.readouterr().out.count(" is right") == text.count("## Task") > 1
    assert set(re.findall(r"sketchviz\.(\w+)", text)) <= set(sketchviz.__all__)


@each_notebook
def test_the_students_version_has_a_gap_for_each_task(solved):
    text = notebooks.for_students(solved)
    assert "solution" not in text.lower()
    assert text.count("NotImplementedError") == text.count("## Task")
    with pytest.raises(NotImplementedError):
        exec("\n".join(code_cells(text)), {})
