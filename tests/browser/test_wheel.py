import subprocess
import sys
import zipfile

from benchmarks import harness
from tests.pages import ROOT


def test_the_wheel_serves_the_app_from_anywhere(new_page, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    installed, elsewhere = tmp_path / "installed", tmp_path / "elsewhere"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(installed)
    elsewhere.mkdir()
    start = installed / "sketchviz" / "site" / "pages" / "start.py"
    start.write_text(start.read_text("utf-8").replace("Big problems", "Installed"), "utf-8")
    page = new_page()
    with harness.serving(cwd=elsewhere, env={"PYTHONPATH": str(installed)}) as server:
        # A new server's first request may go straight to a page, and skip app.py.
        harness.open_chart(page, f"{server.url}/spectrum")
        assert page.locator("[data-testid=stSidebarNav]").count() == 0
        page.get_by_role("link", name="Start", exact=True).click()
        page.get_by_role("button", name="Start the course").wait_for()
        assert page.inner_text("h1").startswith("Installed")
        accent = page.locator(".sv-scrubber").evaluate(
            "(e) => getComputedStyle(e).getPropertyValue('--st-primary-color')"
        )
        assert accent == "#0068a5"
