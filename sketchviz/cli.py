"""The `sketchviz` command."""

import argparse
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="sketchviz", description="Serve the lessons.")
    parser.add_argument("--port", type=int, help="default: 8501, or the next one free")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    options = parser.parse_args(arguments)
    from sketchviz.ui.server import serve

    serve(options.port, open_browser=not options.no_browser)
    return 0


if __name__ == "__main__":
    sys.exit(main())
