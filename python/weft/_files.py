"""Hands files, NLTK's grammars and observations to the library."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Union

from ._java import java_list, named, untold, wording

if TYPE_CHECKING:
    import nltk

File = Union[str, "os.PathLike[str]"]
Grammar = Union[File, "nltk.CFG"]
Words = Union[str, Sequence[str]]


def path(file: File) -> Any:
    """Java does not follow Python's changes of folder, so it gets whole paths."""
    return named("java.nio.file.Path").of(os.path.abspath(os.fsdecode(file)))


def read(file: File) -> Any:
    return named("io.Input").of(path(file))


def read_grammar(grammar: Grammar) -> Any:
    """One of NLTK's goes as the text that NLTK prints, but with all the digits of each probability."""
    if isinstance(grammar, (str, os.PathLike)):
        return read(grammar)
    if not hasattr(grammar, "productions"):
        raise TypeError(f"expected a path or a grammar of NLTK's, but got {type(grammar).__name__}")
    rules = [
        f"{str(rule).rsplit(' [', 1)[0]} [{float(rule.prob())!r}]" if hasattr(rule, "prob") else str(rule)
        for rule in grammar.productions()
    ]
    header = f"Grammar with {len(rules)} productions (start state = {grammar.start()!r})"
    return named("io.Input").of("<grammar>", "\n    ".join([header, *rules]))


def options(encoding: str | None = None) -> Any:
    """Returns the library's defaults, with its warnings as Python's."""
    plain = named("io.ReadOptions").DEFAULTS.withWarnings(lambda text: untold.append(str(text))).withWording(wording)
    if encoding is None:
        return plain
    charsets = named("java.nio.charset.Charset")
    if not charsets.isSupported(encoding):
        raise ValueError(f"the encoding {encoding!r} is unknown; common ones are windows-1252 and UTF-16LE")
    return plain.withEncoding(charsets.forName(encoding))


def words(observed: Words) -> Any:
    """A string has blanks between its words."""
    if isinstance(observed, str):
        return named("io.Sentences").parse(observed)
    given = list(observed)
    if not all(isinstance(word, str) for word in given):
        raise TypeError(f"expected a string or a list of words, but got {observed!r}")
    return java_list(given)


def line(observed: Words) -> str:
    return observed if isinstance(observed, str) else " ".join(observed)
