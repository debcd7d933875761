"""What a visitor chooses in the playground, and the experiment that it stands for."""

from dataclasses import dataclass
from typing import ClassVar

from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import UPLOAD, ProblemSettings, build
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.playground.experiment import Experiment, ladder, sizes_for
from sketchviz.problems.digits import digits

MOST_ENTRIES, MOST_UNKNOWNS, MOST_ROWS = 1 << 22, 1024, 4096  # of A, of A's shorter side, of S


@dataclass(frozen=True)
class Settings(ProblemSettings):
    """n and d are those of the matrix in use, and m is held under the longer of them."""

    decay: float = 0.92
    typed: str = "1 if j <= 20 else 1/j"
    sketches: tuple[str, ...] = ("gaussian", "countsketch")
    methods: tuple[str, ...] = ("pcg", "ihs", "cg")
    m: int = 192
    against: str = "steps"
    picture_side: ClassVar[int] = TINY

    def __post_init__(self) -> None:
        super().__post_init__()
        n, d = self.n, self.d
        if self.data == UPLOAD and self.upload:
            n, d = self.upload.A.shape
        elif self.data in ("digits", "fourier"):
            n, d = digits()[0].shape if self.data == "digits" else (len(digits()[0]), d)
        m = max(1, min(round(self.m), MOST_ROWS))
        m = m if m < max(n, d) else ladder(n, d)[-1]
        lists = {"sketches": tuple(self.sketches), "methods": tuple(self.methods)}
        for name, value in {"n": n, "d": d, "m": m, **lists}.items():
            object.__setattr__(self, name, value)

    @property
    def sizes(self) -> list[int]:
        return sizes_for(self.n, self.d, self.m)

    @property
    def bulky(self) -> bool:
        """Whatever is that large is refused."""
        return False

    def require_small(self) -> None:
        if self.n * self.d > MOST_ENTRIES or self.spectrum_size > MOST_UNKNOWNS:
            raise SettingsError(
                f"{self.n:,} × {self.d:,} is too large to answer at once. Here n × d is at most "
                f"{MOST_ENTRIES:,}, and the smaller of the two at most {MOST_UNKNOWNS:,}. "
                "In Python, sketchviz.compare has no limit."
            )

    def experiment(self) -> Experiment:
        self.require_small()
        return Experiment.of(
            build(self), self.sketches, self.methods, self.m, self.seed, self.against, self.notes
        )
