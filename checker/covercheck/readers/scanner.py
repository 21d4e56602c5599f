"""The tokenizer that the text formats share: lines of words, and words as numbers.

Readers raise `InputError` with the cause alone. `read` adds the file and the scanner's line.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Generic, TypeVar

from covercheck import exact, limits
from covercheck.errors import InputError, quote

T = TypeVar("T")


class Memo(dict[str, T], Generic[T]):
    """Converts each distinct word once. Files repeat their words, so this is most of the speed."""

    def __init__(self, convert: Callable[[str], T]) -> None:
        self.convert = convert

    def __missing__(self, word: str) -> T:
        value = self[word] = self.convert(word)
        return value


def count(word: str) -> int:
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"expected a whole number, found {quote(word)}")
    if len(word) > 18 or int(word) > limits.COUNT:
        raise InputError(f"the count {quote(word)} is past the limit of {limits.COUNT:,}")
    return int(word)


def amounts() -> Memo[exact.Number]:
    """Words as nonnegative numbers."""
    return Memo(exact.nonnegative)


def indices(kind: str, size: int, first: int = 1) -> Memo[int]:
    """Words that number `size` things from `first`, as indices from 0."""

    def index(word: str) -> int:
        if not (word.isascii() and word.isdigit()):
            raise InputError(f"expected a {kind} number, found {quote(word)}")
        if len(word) > 18 or not first <= int(word) < first + size:
            raise InputError(f"{kind} {word[:20]} is out of range {first} to {first + size - 1}")
        return int(word) - first

    return Memo(index)


def numbered(size: int, first: int = 1) -> list[str]:
    """Names for things that a file only numbers."""
    return list(map(str, range(first, first + size)))


class Scanner:
    """A cursor over a text. `line` is the number of the line that was read last."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.line = 0
        self.comments: tuple[str, ...] = ()
        self._words: list[str] = []
        self._used = 0

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def rewind(self) -> "Scanner":
        self.line, self.comments, self._words, self._used = 0, (), [], 0
        return self

    def raw_lines(self) -> Iterator[str]:
        """The lines still to come, blank ones and comments included."""
        lines = self._lines
        while self.line < len(lines):
            self.line += 1
            yield lines[self.line - 1]
        self.line -= len(lines) > 1 and not lines[-1]  # a final newline starts no line

    def lines(self, split: Callable[[str], list[str]] = str.split) -> Iterator[list[str]]:
        """The words of each line still to come that is neither blank nor a comment."""
        for words in map(split, self.raw_lines()):
            if words and not words[0].startswith(self.comments):
                yield words

    def record(self, what: str, *sizes: int) -> list[str]:
        """The next line, which must hold one of these numbers of words."""
        words = next(self.lines(), None)
        if words is None:
            raise InputError(f"the file ends where {what} should be")
        if sizes and len(words) not in sizes:
            raise InputError(f"expected {what}, found {quote(' '.join(words))}")
        return words

    def take(self, size: int, table: Memo[T], what: str) -> list[T]:
        """The next `size` words, converted. Line breaks mean nothing."""
        values: list[T] = []
        while True:
            start = self._used
            self._used = min(start + size - len(values), len(self._words))
            values += map(table.__getitem__, self._words[start : self._used])
            if len(values) == size:
                return values
            self._words, self._used = self.record(what), 0

    def one(self, table: Memo[T], what: str) -> T:
        if self._used == len(self._words):
            self._words, self._used = self.record(what), 0
        self._used += 1
        return table[self._words[self._used - 1]]

    def finish(self) -> None:
        if extra := self._words[self._used :] or next(self.lines(), []):
            raise InputError(f"{quote(extra[0])} comes after all that the header announced")
