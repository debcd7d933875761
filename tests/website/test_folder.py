"""An export replaces an earlier one whole, and touches nothing else."""

from pathlib import Path

import pytest

from sketchviz.cli import main
from sketchviz.website import folder

FIRST = {"index.html": b"old", "steps/a.js": b"1", "steps/b.js": b"2"}


def contents(root):
    found = (path for path in root.rglob("*") if path.is_file() and path.name != folder.LISTING)
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in found}


@pytest.fixture
def site(tmp_path):
    assert folder.replace_contents(tmp_path / "site", FIRST.items()) == 5
    return tmp_path / "site"


def test_a_second_export_replaces_the_first(site):
    (site / ".DS_Store").write_bytes(b"")
    folder.replace_contents(site, {"index.html": b"new"}.items())
    assert contents(site) == {"index.html": b"new"}


def test_a_failure_while_computing_leaves_what_was_there(site):
    def files():
        yield "index.html", b"new"
        raise MemoryError

    for target in (site, site.parent / "new"):
        with pytest.raises(MemoryError):
            folder.replace_contents(target, files())
    assert contents(site) == FIRST
    assert [path.name for path in site.parent.iterdir()] == ["site"]


@pytest.mark.parametrize("failing", range(5))
def test_a_failure_while_swapping_is_undone(site, monkeypatch, failing):
    rename, calls = Path.rename, iter(range(100))

    def flaky(source, target):
        if next(calls) == failing:
            raise PermissionError
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", flaky)
    with pytest.raises(PermissionError):
        folder.replace_contents(site, {"index.html": b"new"}.items())
    assert contents(site) == FIRST
    folder.check(site)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["{site}"], "holds steps/notes.txt, which is not from an export"),
        (["{site}/index.html"], "is a file"),
        (["{site}/new", "--app", "example.org"], "--app must be an address"),
        (["{site}/new", "--photo", "{site}/steps/notes.txt"], "notes.txt"),
        (["{site}/new", "--photo", "{site}/missing.jpg"], "missing.jpg: No such file"),
    ],
)
def test_the_command_refuses_by_name(site, capsys, arguments, said):
    (site / "steps" / "notes.txt").write_bytes(b"mine")
    with pytest.raises(SystemExit, match="2"):
        main(["export", *(argument.format(site=site) for argument in arguments)])
    assert said in capsys.readouterr().err
    assert contents(site) == FIRST | {"steps/notes.txt": b"mine"}
