"""An uploaded file, the visitor's choices about it, and the data that follow from them."""

from dataclasses import dataclass, field
from threading import Lock
from typing import Any

from sketchviz.files.isolation import read_upload
from sketchviz.files.options import Limits, ReadOptions, row_ranges
from sketchviz.files.selection import find_columns, select
from sketchviz.files.table import FileError, Table
from sketchviz.problems.dataset import Dataset

MEGABYTES = 25
LIMITS = Limits(MEGABYTES, entries=1 << 22, columns=100_000, seconds=30, memory_megabytes=1024)
SHORT_SIDE, LONG_SIDE = 1024, 100_000
WHY_LIMITED = (
    f"This page takes a dense SVD of your data, to measure true errors. So it stops at {MEGABYTES} "
    f"MB and {LIMITS.entries:,} entries, with the shorter side at most {SHORT_SIDE:,} and the "
    f"longer {LONG_SIDE:,}. The command “sketchviz solve” needs no such SVD, and reads "
    f"{Limits().megabytes} MB."
)


@dataclass
class Form:
    """Held apart from the widgets, which forget their values when the visitor leaves the page."""

    files: dict[str, bytes] = field(default_factory=dict)  # "main" and perhaps "target"
    name: str = ""
    target_file_name: str = ""
    choices: dict[str, Any] = field(default_factory=dict)  # by flag
    number: int = 0  # of files so far: a new one gets new widgets,
    edition: int = 0  # and so do new columns
    names: list[str] = field(default_factory=list)
    table: Table | None = None
    notes: list[str] = field(default_factory=list)
    error: str = ""
    data: Dataset | None = None  # under the last choices that worked
    earlier: "Form | None" = None  # the upload that stays in use until this one works
    stale: bool = False  # `data` does not yet follow from the files and choices
    _read: dict[str, tuple[bytes, ReadOptions, Table]] = field(default_factory=dict)
    _lock: Lock = field(default_factory=Lock)

    def options(self) -> ReadOptions:
        chosen = self.choices.get
        return ReadOptions(
            chosen("--encoding") or None,
            chosen("--delimiter") or None,
            chosen("--decimal") or None,
            chosen("--header"),
            row_ranges(chosen("--ignore-rows", "")),
            chosen("--sheet") or None,
            LIMITS,
        )

    def target_column(self) -> int:
        """At first the last column of numbers. From then on only the visitor changes it."""
        assert self.table
        no_targets = {*self._text_columns(), self.table.label_column}
        numeric = [k for k in range(len(self.table.names)) if k not in no_targets] or [0]
        default = numeric[-1] if self.table.target is None else self.table.target
        return self.choices.setdefault("target", default)

    def left_out(self) -> list[int]:
        """Until the visitor chooses, the columns of text or dates."""
        return self.choices.get("--drop", self._text_columns())

    def _text_columns(self) -> list[int]:
        """Not those of numbers with a faulty cell, which the visitor must be asked about."""
        assert self.table
        return [k for k in self.table.unusable if k not in self.table.faulty]

    def description(self) -> str:
        """The file and its target, such as "houses.csv, target price"."""
        if "target" in self.files:
            return f"{self.name}, target in {self.target_file_name}"
        return f"{self.name}, target {self.names[self.target_column()]}"

    def refresh(self) -> None:
        """Brings `data` up to date, or sets `error`."""
        with self._lock:  # a new run of the page can start while the last is still reading
            try:
                self.data, self.error, self.earlier = self._selected(), "", None
            except FileError as error:
                self.error = f"{error} {WHY_LIMITED}" if "limit of " in str(error) else str(error)

    def _table(self, role: str, options: ReadOptions) -> Table:
        content = self.files[role]
        if self._read.get(role, ())[:2] != (content, options):
            self._read[role] = content, options, read_upload(content, options)
        return self._read[role][2]

    def _follow_columns(self, names: list[str]) -> None:
        """Moves the chosen columns to their new places: by name, or else by position."""
        places = {name: k for k, name in enumerate(names)}
        moved = {k: places[name] for k, name in enumerate(self.names) if name in places}
        if len(names) == len(self.names):
            moved = {k: k for k, name in enumerate(names) if name not in self.names} | moved
        if (target := self.choices.pop("target", None)) in moved:
            self.choices["target"] = moved[target]
        if (dropped := self.choices.pop("--drop", None)) is not None and moved:
            self.choices["--drop"] = sorted({moved[k] for k in dropped if k in moved})
        self.names, self.edition = names, self.edition + 1

    def _selected(self) -> Dataset:
        self.table = None
        table = self.table = self._table("main", self.options())
        if table.names != self.names:
            self._follow_columns(table.names)
        target: int | Table = self.target_column()
        if "target" in self.files:
            target = self._table("target", self.options().for_target_file())
        left_out, kept = set(self.left_out()), self.choices.get("--columns", "").strip()
        A, y, names, notes = select(
            table,
            target,
            kept=find_columns(table, [kept] if kept else []),
            dropped=left_out,
            drop_incomplete=self.choices.get("--drop-incomplete", False),
        )
        short, long = sorted(A.shape)
        if short > SHORT_SIDE or long > LONG_SIDE or short * long > LIMITS.entries:
            raise FileError(
                f"{len(y):,} rows by {len(names):,} features is past the limit of this page; take "
                "a part with --columns or --ignore-rows."
            )
        reasons = [table.unusable[k] for k in sorted(left_out) if k in table.unusable][:10]
        # Each ends in advice, which has been taken.
        self.notes = notes + [f"Left out: {r.rsplit(';', 1)[0].rstrip('.')}." for r in reasons]
        return Dataset.of(A, y, names)
