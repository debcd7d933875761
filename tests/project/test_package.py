import subprocess
import sys

from tests.pages import ROOT


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()


def test_the_library_loads_no_app_dependency():
    loaded = modules_after("import sketchviz; sketchviz.solve([[1, 0], [0, 1], [1, 1]], [1, 2, 3])")
    assert not {"streamlit", "plotly", "sklearn", "pandas"} & set(loaded)


def test_the_start_page_needs_no_numba():
    code = "import pages.start, sketchviz; sketchviz.reproduce('start', 'idea')"
    assert "numba" not in modules_after(code)
