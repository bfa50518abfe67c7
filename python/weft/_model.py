"""A grammar with its transducers, and the questions about them."""

from __future__ import annotations

import contextlib
import functools

import math
import sys
from collections.abc import Sequence
from typing import Any, Literal

from . import _files
from ._errors import LimitError
from ._files import File, Grammar, Words
from ._java import call, constant, java_list, named, strings, take
from ._rows import Analysis, Change, Correction, MinimalPair, NextWord, Surprisal

END = "</s>"

Match = Literal["whole", "prefix", "suffix", "infix"]


def load(
    grammar: Grammar,
    *transducers: File,
    generator: File | None = None,
    post_generator: File | None = None,
    before_generator: Sequence[File] = (),
    unknown: Literal["error", "drop", "keep"] = "error",
    listed_words: bool = False,
    spell: bool = False,
    model_scale: float | Sequence[float] = (),
    start: str | None = None,
    encoding: str | None = None,
    grammar_weights: Literal["prob", "cost"] = "prob",
    fst_weights: Literal["cost", "prob"] = "cost",
    columns: str = "detect",
    labels: str = "detect",
    epsilons: Sequence[str] = (),
    phi: str | None = None,
) -> Model:
    """Reads a grammar, and transducers of which each reads what the one before it writes.

    The keywords are the command line's options, and `columns` is "acceptor" or "transducer".
    """

    def work() -> Model:
        options = (
            _files.options(encoding)
            .withGrammarWeights(constant("io.WeightUnit", grammar_weights))
            .withFstWeights(constant("io.WeightUnit", fst_weights))
            .withColumns(constant("io.ReadOptions.Columns", columns))
            .withLabels(constant("io.ReadOptions.Labels", labels))
            .withEpsilons(_files.words(epsilons))
        )
        options = options if start is None else options.withStart(start)
        options = options if phi is None else options.withSpecialLabel(named("fst.SpecialLabel").PHI, phi)
        scales = model_scale if isinstance(model_scale, Sequence) else [model_scale]
        files = (
            named("io.ModelFiles")
            .of(_files.read_grammar(grammar), java_list(map(_files.read, transducers)))
            .withOptions(options)
            .withRejected(constant("io.ModelFiles.Rejected", unknown))
            .withModelScales(java_list(map(float, scales)))
        )
        files = files if generator is None else files.withGenerator(_files.read(generator))
        files = files if post_generator is None else files.withPostGenerator(_files.read(post_generator))
        for file in before_generator:
            files = files.withBeforeGenerator(_files.read(file))
        files = files.withListedWords() if listed_words else files
        return Model(files.spelled() if spell else files)

    return call(work)


def _random(seed: int | None) -> Any:
    return named("java.util.SplittableRandom")(*([] if seed is None else [seed]))


class Model:
    """What `load` returns. An observation is a string with blanks between its words, or a list of words.

    Without one, a question is about all that the model can say. A model is safe to share between threads.
    """

    def __init__(self, files: Any) -> None:
        self.java = files
        """The library's `ModelFiles`, for what this package has no name for."""
        self._heard = files.hearing(java_list([]))
        # A lexicon that cannot be listed still serves `generate` and `correct`.
        with contextlib.suppress(named("core.ImpossibleException")):
            self._heard.load()

    def _observing(self, observed: Words | None, match: Match) -> Any:
        if observed is None:
            return self.java.load()
        words = _files.words(observed)
        files = self._heard.hearing(words) if match == "whole" else self.java
        return files.load().observing(words, constant("fst.Match", match))

    def cost(self, observed: Words | None = None, *, match: Match = "whole") -> float:
        """Returns −ln of the `weight`, which is infinite if there is no analysis."""
        return call(lambda: float(self._observing(observed, match).total().cost()))

    def weight(self, observed: Words | None = None, *, match: Match = "whole") -> float:
        """Returns the total weight of the analyses. One that no float can hold is a `LimitError`."""

        def work() -> float:
            total = self._observing(observed, match).total()
            if not total.isZero() and not sys.float_info.min <= total.probability() < math.inf:
                raise LimitError(f"no float holds the weight {total}; ask for its cost()")
            return float(total.probability())

        return call(work)

    def best(
        self,
        observed: Words | None = None,
        n: int = 1,
        *,
        by: Literal["input", "output"] | None = None,
        match: Match = "whole",
    ) -> list[Analysis]:
        """Returns the n best analyses, or fewer if there are no more.

        With `by`, it ranks the distinct inputs or outputs by their share of the total, and gives the
        best analysis of each.
        """

        def work() -> list[Analysis]:
            model = self._observing(observed, match)
            if by is None:
                return [Analysis._of(one, model) for one in take(model.analyses(), n)]
            recovery, reading = named("fst.Recovery").of(model), constant("fst.Reading", by)
            return [
                Analysis._of(one, model, float(recovery.posterior(reading, one).probability()))
                for one in take(recovery.byPosterior(reading), n)
            ]

        return call(work)

    def sample(
        self, observed: Words | None = None, n: int = 1, *, seed: int | None = None, match: Match = "whole"
    ) -> list[Analysis]:
        """Draws n analyses in proportion to their weight. The same seed gives the same draws."""

        def work() -> list[Analysis]:
            model = self._observing(observed, match)
            return [Analysis._of(one, model) for one in take(model.samples(_random(seed)), n)]

        return call(work)

    def surprisal(self, observed: Words, *, entropy: bool = False) -> list[Surprisal]:
        """Returns a row for each word, and one for the end."""

        def work() -> list[Surprisal]:
            model, words = self.java.load(), _files.words(observed)
            said = [*strings(words), END]
            if not entropy:
                return [Surprisal(word, float(bits)) for word, bits in zip(said, model.surprisals(words))]
            found = named("fst.Surprisals").of(model, words)
            return [
                Surprisal(word, float(found.bits()[i]), float(found.entropies()[i + 1]), float(found.reduction(i)))
                for i, word in enumerate(said)
            ]

        return call(work)

    def next(self, prefix: Words = (), n: int | None = None) -> list[NextWord]:
        """Returns the words that may follow a prefix, or the n likeliest, with the likeliest first."""

        def work() -> list[NextWord]:
            found = self.java.load().next(_files.words(prefix), *([] if n is None else [n]))
            chances = [*found.ofWords().items(), *([] if found.ofEnd().isZero() else [(END, found.ofEnd())])]
            rows = [NextWord(str(word), float(chance.probability()), float(chance.cost())) for word, chance in chances]
            return sorted(rows, key=lambda row: row.cost)[:n]

        return call(work)

    @functools.cached_property
    def _generator(self) -> Any:
        return named("tasks.sentences.SentenceGenerator").of(self.java)

    @functools.cached_property
    def _corrector(self) -> Any:
        return named("tasks.sentences.Corrector").of(self.java)

    def generate(
        self,
        n: int | None = None,
        *,
        max_words: int | None = None,
        meaning: str | None = None,
        random: bool = False,
        seed: int | None = None,
    ) -> list[str]:
        """Returns distinct sentences as they are written: the shortest first, or at random.

        A recursive grammar has no end of them, so it needs `n` or `max_words`. A meaning is a top
        category, such as `S[NUM=pl]`.
        """

        def work() -> list[str]:
            sentences = self._generator if meaning is None else self._generator.meaning(meaning)
            sentences = sentences if max_words is None else sentences.withMaxWords(max_words)
            return strings(take((sentences.random(_random(seed)) if random else sentences.all()).iterator(), n))

        return call(work)

    def pairs(self, n: int | None = None, *, max_words: int | None = None) -> list[MinimalPair]:
        """Returns the minimal pairs of the n shortest sentences."""

        def work() -> list[MinimalPair]:
            sentences = self._generator if max_words is None else self._generator.withMaxWords(max_words)
            return [
                MinimalPair(str(pair.good()), str(pair.bad()), str(pair.change()))
                for good in take(sentences.all().iterator(), n)
                for pair in sentences.pairs(good)
            ]

        return call(work)

    def correct(self, line: Words) -> Correction:
        """Returns the nearest sentence of the grammar to a line, which is read as it is written."""

        def work() -> Correction:
            found = self._corrector.correct(_files.line(line))
            return Correction(str(found.text()), [Change._of(one) for one in found.changes()], bool(found.isFound()))

        return call(work)
