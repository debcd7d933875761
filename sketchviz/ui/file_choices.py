"""An uploaded file, the visitor's choices about it, and the data that follow from them."""

from dataclasses import dataclass, field
from typing import Any

from sketchviz.files import read_table
from sketchviz.files.selection import select
from sketchviz.files.table import FileError, Limits, ReadOptions, Table, row_numbers
from sketchviz.problems.dataset import Dataset

MEGABYTES = 25
LIMITS = Limits(MEGABYTES, entries=1 << 22, columns=100_000)
SHORT_SIDE, LONG_SIDE = 1024, 100_000


@dataclass
class Form:
    """Held apart from the widgets, which forget their values when the visitor leaves the page."""

    files: dict[str, bytes] = field(default_factory=dict)  # "main" and perhaps "target"
    name: str = ""
    choices: dict[str, Any] = field(default_factory=dict)  # by flag
    number: int = 0  # of files so far: a new one gets new widgets,
    edition: int = 0  # and so do new columns
    names: list[str] = field(default_factory=list)
    table: Table | None = None
    notes: list[str] = field(default_factory=list)
    error: str = ""

    def options(self) -> ReadOptions:
        chosen = self.choices.get
        return ReadOptions(
            chosen("--encoding") or None,
            chosen("--delimiter") or None,
            chosen("--decimal") or None,
            chosen("--header"),
            row_numbers(chosen("--ignore-rows", "")),
            chosen("--sheet") or None,
            LIMITS,
        )

    def target_column(self) -> int:
        assert self.table
        usable = [k for k in range(len(self.table.names)) if k not in self.table.unusable] or [0]
        default = usable[-1] if self.table.target is None else self.table.target
        return self.choices.get("target", default)

    def left_out(self) -> list[int]:
        """Until the visitor chooses, the columns that are not numbers."""
        assert self.table
        return self.choices.get("--drop", list(self.table.unusable))

    def refresh(self, *, reread: bool) -> Dataset | None:
        """The data under the current choices, or None with `error` set."""
        self.error = ""
        try:
            if reread or self.table is None:
                self.table = None
                self.table = read_table(self.files["main"], self.options())
            if self.table.names != self.names:  # the choice of columns no longer applies
                self.names, self.edition = self.table.names, self.edition + 1
                self.choices.pop("target", None)
                self.choices.pop("--drop", None)
            return self._select(self.table)
        except FileError as error:
            self.error = str(error)
            return None

    def _select(self, table: Table) -> Dataset:
        target: int | Table = self.target_column()
        if "target" in self.files:
            target = read_table(self.files["target"], self.options().for_target_file())
        left_out = set(self.left_out())
        features = [k for k in range(len(table.names)) if k not in left_out and k != target]
        rows = table.values.shape[0]
        short, long = sorted((rows, len(features)))
        if short > SHORT_SIDE or long > LONG_SIDE or short * long > LIMITS.entries:
            raise FileError(
                f"{rows:,} rows by {len(features):,} features is past this page’s limit; the "
                "command “sketchviz solve” takes larger files."
            )
        incomplete = self.choices.get("--drop-incomplete", False)
        data, self.notes = select(table, target, features, drop_incomplete=incomplete)
        self.notes += [table.unusable[k] for k in sorted(left_out) if k in table.unusable][:10]
        return data
