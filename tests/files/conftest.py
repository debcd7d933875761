import json

import pytest

from sketchviz.cli import main
from sketchviz.files import isolation
from sketchviz.files.formats import read_stream


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    """Run `sketchviz solve` on some content; returns its status, its JSON and its messages."""
    monkeypatch.chdir(tmp_path)
    # Starting a process for each of some hundred files would be slow; test_isolation.py does it.
    monkeypatch.setattr(isolation, "_read_in_child", read_stream)

    def run(content, *flags, name="DATA.CSV"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main(["solve", name, "--json", *flags])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else None, err

    return run


@pytest.fixture
def refusal(command):
    def run(content, *flags):
        status, report, message = command(content, *flags)
        assert (status, report, message.count("\n")) == (2, None, 1)
        return message

    return run
