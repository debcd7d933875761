"""Print the benchmarks as Markdown tables. Run nothing else meanwhile."""

import argparse
from importlib import import_module

from benchmarks.timing import machine

PARTS = ("kernels", "solver", "jobs", "subspace", "files", "app", "playground", "crowd", "soak")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument(
    "parts", nargs="*", metavar="PART", help=f"headline, or any of {', '.join(PARTS)} (default)"
)
parts = parser.parse_args().parts or PARTS
if unknown := set(parts) - {"headline", *PARTS}:
    parser.error(f"unknown part: {', '.join(unknown)}")
print(machine())
for part in parts:
    import_module(f"benchmarks.{part}").run()
