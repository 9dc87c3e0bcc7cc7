"""What there is to say about a building file: mistakes, doubts and what was filled in."""

from dataclasses import dataclass, field
from typing import TypeAlias

from pirca.core.assumptions import Assumption
from pirca.core.messages import Words
from pirca.core.units import UNITS

# The way to an entry of the file: ("walls", 2, "thickness").
Key: TypeAlias = tuple[str | int, ...]


@dataclass
class Remarks:
    mistakes: list[tuple[Key, Words]] = field(default_factory=list)
    doubts: list[tuple[Key, Words]] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    is_whole: bool = True  # false once a mistake has left a member or a floor out

    def mistake(self, key: Key, words: Words, *, leaves_out: bool = False) -> None:
        self.is_whole &= not leaves_out
        if (key, words) not in self.mistakes:
            self.mistakes.append((key, words))

    def doubt(self, key: Key, words: Words) -> None:
        if (key, words) not in self.doubts:
            self.doubts.append((key, words))

    def note(self, subject: Words, text: Words, *, is_input: bool = True) -> None:
        self.assumptions.append(Assumption(subject, text, 1, is_input))

    def default(self, given: float | None, subject: Words, value: float, unit: str, why: Words) -> float:
        """What was given, or else this value in that unit, which is then listed. In SI."""
        if given is None:
            given = value * UNITS[unit].in_si
            self.assumptions.append(Assumption(subject, why, 1, True, given, UNITS[unit]))
        return given
