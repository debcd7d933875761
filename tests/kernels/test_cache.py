"""A cache of compiled code that is damaged or cannot be written costs only time."""

import numba
import pytest

from sketchviz.kernels.compile import kernel


def doubled(x):
    return 2 * x


def answer_and_hits(x=21):
    fresh = kernel(doubled)
    return fresh(x), sum(fresh.stats.cache_hits.values())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert [answer_and_hits(), answer_and_hits()] == [(42, 0), (42, 1)]
    return tmp_path


def test_damaged_files_are_replaced(folder):
    def machine_code_zeroed(content):
        at = len(content) // 8
        return content[:at] + bytes(64) + content[at + 64 :]

    for pattern in ("*.nbi", "*.nbc"):
        for damage in (lambda _: b"", lambda content: content[:-9], machine_code_zeroed):
            [file] = folder.rglob(pattern)
            file.write_bytes(damage(file.read_bytes()))
            assert [answer_and_hits(), answer_and_hits()] == [(42, 0), (42, 1)]


def test_a_failed_write_neither_raises_nor_leaves_the_wrong_code_listed(folder):
    resource = pytest.importorskip("resource")
    next(folder.rglob("*.nbi")).unlink()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))  # room for an index alone
    try:
        unsaved = answer_and_hits(0.25)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert unsaved == answer_and_hits(0.25) == (0.5, 0)
