"""Write the guided course as a static site, which needs no server and no network."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from threadpoolctl import threadpool_limits

from sketchviz.problems.photo import check_size, read_photo
from sketchviz.problems.picture import Photo
from sketchviz.website import folder
from sketchviz.website.files import site_files


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="new, empty or an earlier export"
    )
    parser.add_argument(
        "--app", metavar="URL", help="a running app, for Explore and the playground to link to"
    )
    parser.add_argument(
        "--photo", type=Path, metavar="FILE", help="a JPEG, PNG or WebP to build the lessons on"
    )
    options = parser.parse_args(arguments)
    try:
        app = _app_address(options.app) if options.app is not None else None
        photo = _photo(options.photo) if options.photo else None
        with threadpool_limits(1, "blas"):  # as in the app, so that the race is on one core
            files = site_files(app, photo, lambda doing: print(doing, file=sys.stderr, flush=True))
            size = folder.replace_contents(options.folder, files)
    except ValueError as error:
        parser.error(str(error))
    except OSError as error:
        parser.error(f"{error.filename or options.folder}: {error.strerror}. Nothing was changed.")
    except KeyboardInterrupt:
        parser.exit(130, "Stopped. Nothing was changed.\n")
    print(f"Wrote {size / 1e6:.0f} MB. Open {options.folder / 'index.html'}")
    return 0


def _app_address(text: str) -> str:
    """With one slash at its end."""
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.netloc or parts.query or parts.fragment:
        raise ValueError(f"--app must be an address such as https://example.org/app; got {text!r}.")
    return text.rstrip("/") + "/"


def _photo(path: Path) -> Photo:
    check_size(path.stat().st_size, path.name)
    return read_photo(path.read_bytes(), path.name)
