"""The example notebook runs from top to bottom."""

import re

import nbformat
from nbclient import NotebookClient

from tests.pages import ROOT


def test_the_notebook_runs_and_ends_on_a_chart():
    notebook = nbformat.read(ROOT / "docs/example.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300).execute(cwd=str(ROOT))

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    adaptive, oblivious = map(float, re.findall(r"relative error (\S+)", printed))
    assert adaptive < 0.1 < oblivious
    html = outputs[-1]["data"]["text/html"]
    assert "<iframe" in html
    assert "Held-out rows" in html
