"""Replace the files of an exported site, all at once or not at all."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

LISTING = ".sketchviz-files"  # names every file of the export, so that others can be told apart
_DRAFT_PREFIX = ".sketchviz-draft-"
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}  # left by file browsers


def check(folder: Path) -> None:
    """Raises ValueError unless the folder is new, empty, or holds only an earlier export."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a new or empty folder.")
    listing = folder / LISTING
    own = set(listing.read_text("utf-8", "replace").splitlines()) if listing.is_file() else set()
    if other := next((name for name in _files(folder) if name not in {LISTING, *own}), None):
        raise ValueError(
            f"{folder} holds {other}, which is not from an export. Name a new or empty folder."
        )


def replace_contents(folder: Path, files: Iterable[tuple[str, bytes]]) -> int:
    """Write `files`, by relative path, in place of an earlier export. Returns the bytes written."""
    check(folder)
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    for killed in folder.glob(f"{_DRAFT_PREFIX}*"):
        shutil.rmtree(killed)
    # Inside the folder, so that it is on the same disk and the folder itself stays put.
    draft = Path(tempfile.mkdtemp(prefix=_DRAFT_PREFIX, dir=folder))
    try:
        sizes = {name: _write(draft / "new" / name, data) for name, data in files}
        _write(draft / "new" / LISTING, "\n".join(sizes).encode())
        check(folder)  # again, since computing takes a while
        _swap(folder, draft)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if is_new and not any(folder.iterdir()):
            folder.rmdir()
    return sum(sizes.values())


def _files(folder: Path) -> Iterator[str]:
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        is_file = path.is_symlink() or not path.is_dir()
        if is_file and path.name not in _LITTER and not name.startswith(_DRAFT_PREFIX):
            yield name


def _write(path: Path, data: bytes) -> int:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.write_bytes(data)


def _swap(folder: Path, draft: Path) -> None:
    (draft / "old").mkdir()
    moves = [(path, draft / "old" / path.name) for path in folder.iterdir() if path != draft]
    moves += [(path, folder / path.name) for path in (draft / "new").iterdir()]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            done.append((source.rename(target), source))
    except BaseException:
        for target, source in reversed(done):
            target.rename(source)
        raise
