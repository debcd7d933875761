"""The `sketchviz` command."""

import argparse
import sys
from collections.abc import Sequence
from typing import NoReturn


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Bad input is one line on standard error, and status 2."""
        self.exit(2, f"{self.prog}: {' '.join(message.splitlines())}\n")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["solve"]:
        from sketchviz.cli import solve

        return solve.main(Parser(prog="sketchviz solve", description=solve.__doc__), arguments[1:])
    if arguments[:1] == ["export"]:
        from sketchviz.cli import export

        parser = Parser(prog="sketchviz export", description=export.__doc__)
        return export.main(parser, arguments[1:])

    parser = Parser(
        prog="sketchviz",
        description="Serve the lessons.",
        epilog="See also: sketchviz solve --help, to fit a file, and sketchviz export --help, "
        "to write the course as a static site.",
    )
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next one free")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--classroom", action="store_true", help="let anyone on the local network connect"
    )
    options = parser.parse_args(arguments)
    from sketchviz.ui import server

    try:
        port = server.free_port(options.port, classroom=options.classroom)
    except ValueError as error:
        parser.error(str(error))
    server.serve(port, open_browser=not options.no_browser, classroom=options.classroom)
    return 0
