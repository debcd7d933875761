"""Controls as plain data: the values that each allows, and how a link spells them.

A link holds a control's `key` and its value's code, never a label, so labels are free to change.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from sketchviz.charts.text import number

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Control(ABC):
    key: str
    label: str
    _: KW_ONLY
    help: str | None = None
    when: Callable[[Values], bool] | None = None  # shown only while this holds
    has_widget: ClassVar[bool] = True

    @abstractmethod
    def parse(self, text: str) -> Any:
        """The value that a link spells as `text`; raises ValueError if there is none."""

    @abstractmethod
    def extremes(self) -> Sequence[Any]:
        """The values most likely to break a lesson."""

    def spell(self, value: Any) -> str:
        return str(value)

    def describe(self, value: Any) -> str:
        return number(value, 3)

    def from_widget(self, value: Any) -> Any:
        return value


def _number_within(text: str, low: float, high: float) -> float:
    value = float(text)
    whole = isinstance(low, int) and isinstance(high, int)
    if not (math.isfinite(value) and low <= value <= high) or (whole and not value.is_integer()):
        raise ValueError(text)
    return int(value) if whole else value


@dataclass(frozen=True)
class Slider(Control):
    """Integer if its ends are."""

    low: float
    high: float
    step: float = 1

    def parse(self, text: str) -> float:
        return _number_within(text, self.low, self.high)

    def extremes(self) -> Sequence[Any]:
        return self.low, self.high


@dataclass(frozen=True)
class Number(Slider):
    """Typed, for a range too wide to drag."""


@dataclass(frozen=True)
class Ladder(Control):
    """A slider over ascending `rungs`, for logarithmic scales. Links may hold values between."""

    rungs: Sequence[float]

    def parse(self, text: str) -> float:
        return _number_within(text, self.rungs[0], self.rungs[-1])

    def from_widget(self, value: Any) -> Any:
        return self.parse(value)

    def extremes(self) -> Sequence[Any]:
        return self.rungs[0], self.rungs[-1]


@dataclass(frozen=True)
class Choice(Control):
    """`options` maps each code to its label."""

    options: Mapping[str, str]

    def offered(self) -> Mapping[str, str]:
        return self.options

    def shown_as(self, value: str) -> str:
        """The option that the widget marks for `value`."""
        return value

    def parse(self, text: str) -> Any:
        if text not in self.offered():
            raise ValueError(text)
        return text

    def describe(self, value: Any) -> str:
        return self.offered().get(value, value)

    def extremes(self) -> Sequence[Any]:
        return list(self.options)


@dataclass(frozen=True)
class Choices(Choice):
    """Any number of the options, as a tuple."""

    def parse(self, text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(Choice.parse(self, code) for code in text.split(",") if code))

    def spell(self, value: Any) -> str:
        return ",".join(value)

    def describe(self, value: Any) -> str:
        return ", ".join(self.options[code] for code in value) or "none"

    def extremes(self) -> Sequence[Any]:
        return (), tuple(self.options)

    def from_widget(self, value: Any) -> Any:
        return tuple(value)


@dataclass(frozen=True)
class Toggle(Control):
    def parse(self, text: str) -> bool:
        return bool(_number_within(text, 0, 1))

    def spell(self, value: Any) -> str:
        return str(int(value))

    def describe(self, value: Any) -> str:
        return "on" if value else "off"

    def extremes(self) -> Sequence[Any]:
        return False, True


@dataclass(frozen=True)
class Text(Control):
    longest: int = 2000

    def parse(self, text: str) -> str:
        if len(text) > self.longest:
            raise ValueError(text)
        return text

    def describe(self, value: Any) -> str:
        return "as typed"

    def extremes(self) -> Sequence[Any]:
        return "", "0", "not a number"


@dataclass(frozen=True)
class Position(Control):
    """A place on a figure. None leaves it to the view."""

    low: float = -1e300
    high: float = 1e300
    has_widget = False

    def parse(self, text: str) -> float:
        return _number_within(text, float(self.low), float(self.high))

    def spell(self, value: Any) -> str:
        return repr(float(value)).removesuffix(".0")

    def extremes(self) -> Sequence[Any]:
        return self.low, self.high
