"""The process that `isolation` starts: a file on standard input, a pickled answer on output."""

import faulthandler
import json
import os
import pickle
import sys

from sketchviz.files.formats import read_stream
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError, Table


def main() -> None:
    fields, target = json.loads(sys.argv[1])
    limits = Limits(**fields.pop("limits"))
    # Ends a hang even if the parent has been killed.
    faulthandler.dump_traceback_later(limits.seconds + 5, exit=True)
    answer, sys.stdout = sys.stdout.buffer, sys.stderr
    outcome: Table | str
    try:
        outcome = read_stream(sys.stdin.buffer, ReadOptions(**fields, limits=limits), target)
    except FileError as error:
        outcome = str(error)
    pickle.dump(outcome, answer, protocol=5)
    answer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
