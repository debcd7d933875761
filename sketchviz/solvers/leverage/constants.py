"""Practical values for the constants that the paper only asks to be large enough."""

from dataclasses import dataclass

from sketchviz import checks


@dataclass(frozen=True)
class Constants:
    oversampling: float = 1.0  # k′ in the keep-probability min(1, k′·u_i·log n)
    probes: int = 6  # regressions for one estimate of the scores
    probe_steps: int = 1  # outer steps spent on each of them
    shrink: float = 0.25  # of η from stage to stage; the paper has ¾
    safety: float = 2.0  # estimates are multiplied by this, as in the paper
    proximal_steps: int = 2
    inner_accuracy: float = 0.05  # duality gap that ends a proximal step, relative to its size

    def __post_init__(self) -> None:
        for name in ("probes", "probe_steps", "proximal_steps"):
            checks.count(name, getattr(self, name))
        for name in ("oversampling", "safety"):
            checks.number(name, getattr(self, name), positive=True)
        for name in ("shrink", "inner_accuracy"):
            checks.number(name, getattr(self, name), positive=True, below=1.0)


PRACTICAL = Constants()
