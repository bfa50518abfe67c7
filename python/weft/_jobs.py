"""Whole jobs. Each function reads its files afresh, so for many lines keep its class."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _files
from ._files import File, Grammar, Words
from ._java import call, java_list, named, strings, take
from ._model import load
from ._rows import Cleaned, Correction, Cut, Interpretation


class Cleaner:
    """Takes out fillers, fragments and what the speaker took back. A grammar finds more repairs."""

    def __init__(
        self, *, grammar: Grammar | None = None, channel: File | None = None, language: File | None = None
    ) -> None:
        def work() -> Any:
            options, languages = _files.options(), named("tasks.transcripts.Language")
            words = languages.ENGLISH if language is None else languages.read(_files.path(language))
            made = named("tasks.transcripts.Cleaner").of(words)
            made = made if grammar is None else made.withGrammar(_files.read_grammar(grammar).grammar(options))
            return made if channel is None else made.withChannel(_files.read(channel).transducer(options))

        self.java = call(work)

    def clean(self, text: Words) -> Cleaned:
        """Cleans any number of lines, of plain text or of subtitles."""

        def work() -> Cleaned:
            found = self.java.clean(_files.line(text))
            cleaned = Cleaned(found.text())
            cleaned.marked = str(found.marked())
            cleaned.cuts = [
                Cut(int(cut.line()), int(cut.start()), int(cut.end()), str(cut.text()), str(cut.kind()).lower())
                for cut in found.cuts()
            ]
            return cleaned

        return call(work)


def _value(java: Any) -> Any:
    if isinstance(java, named("java.util.Map")):
        return {str(key): _value(value) for key, value in java.items()}
    if isinstance(java, named("java.util.List")):
        return [_value(item) for item in java]
    for name, own in [("Boolean", bool), ("Long", int), ("Double", float), ("String", str)]:
        if isinstance(java, named("java.lang." + name)):
            return own(java)
    return java


def _interpretation(java: Any, key: str | None = None) -> Interpretation:
    return Interpretation(
        _value(java.value()),
        float(java.confidence()),
        strings(java.words()),
        str(named("io.Sentences").formatEdits(java.edits())),
        [_interpretation(other) for other in java.alternatives()],
        key,
    )


class Interpreter:
    """Turns what a recogniser heard into a command's value, or into None.

    `lists` fills rules by their names, each from a file or from some phrases. With `n`, an answer has
    up to n − 1 alternatives.
    """

    def __init__(
        self,
        grammar: Grammar,
        *,
        lists: Mapping[str, File | Iterable[str]] | None = None,
        dictionary: File | None = None,
        channel: File | None = None,
        min_confidence: float = 0,
        n: int = 1,
    ) -> None:
        def work() -> Any:
            options, entries = _files.options(), named("tasks.commands.RuleList")
            made = named("tasks.commands.Interpreter").of(_files.read_grammar(grammar).taggedGrammar(options))
            for rule, given in (lists or {}).items():
                if isinstance(given, (str, os.PathLike)):
                    made = made.withList(rule, entries.read(_files.path(given)))
                else:
                    made = made.withList(rule, entries.of(java_list(given)))
            made = made if dictionary is None else made.withDictionary(_files.read(dictionary).generator(options))
            made = made if channel is None else made.withChannel(_files.read(channel).transducer(options))
            return made.withMinConfidence(float(min_confidence)).withValues(n)

        self.java = call(work)

    def interpret(self, line: Words) -> Interpretation:
        """Interprets a line, which is read as it is written."""
        return call(lambda: _interpretation(self.java.interpret(_files.line(line))))

    def interpret_lattices(self, file: File) -> list[Interpretation]:
        """Interprets each lattice of a file."""

        def work() -> list[Interpretation]:
            options = _files.options().withUsualAcousticScale(self.java.ACOUSTIC_SCALE)
            with named("io.Lattices").of(_files.path(file), options) as lattices:
                return [
                    _interpretation(self.java.interpret(one.acceptor()), str(one.key())) for one in take(lattices, None)
                ]

        return call(work)


def clean(text: Words, **options: Any) -> Cleaned:
    """Returns a transcript as a `Cleaner` with these options leaves it."""
    return Cleaner(**options).clean(text)


def interpret(grammar: Grammar, line: Words, **options: Any) -> Interpretation:
    """Returns what an `Interpreter` with these options makes of a line."""
    return Interpreter(grammar, **options).interpret(line)


def generate(
    grammar: Grammar,
    n: int | None = None,
    *,
    max_words: int | None = None,
    meaning: str | None = None,
    random: bool = False,
    seed: int | None = None,
    **options: Any,
) -> list[str]:
    """Does `Model.generate` for what `load` makes of the other options."""
    return load(grammar, **options).generate(n, max_words=max_words, meaning=meaning, random=random, seed=seed)


def correct(grammar: Grammar, line: Words, **options: Any) -> Correction:
    """Does `Model.correct` for what `load` makes of the options."""
    return load(grammar, **options).correct(line)
