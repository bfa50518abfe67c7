"""The answers. `pandas.DataFrame` takes a list of any of these dataclasses."""

from __future__ import annotations


from dataclasses import dataclass, fields
from typing import Any

from ._errors import ImpossibleError, LimitError
from ._java import call, named, strings
from ._tree import Tree


@dataclass(frozen=True)
class Analysis:
    """A derivation of the grammar, with a path through each transducer. A notebook shows its picture."""

    cost: float
    """−ln of its weight."""
    input: list[str]
    """The grammar's words: what was meant."""
    output: list[str]
    """The last transducer's words: what was heard."""
    edits: str
    """What became of each word, as in `the [+uh] [cat→cap]`."""
    tree: Tree
    posterior: float | None = None
    """The share of its input or its output, if it was ranked by that."""

    @staticmethod
    def _of(java: Any, model: Any, posterior: float | None = None) -> Analysis:
        edits = str(named("io.Sentences").formatEdits(java.edits()))
        words = strings(java.input()), strings(java.output())
        analysis = Analysis(float(java.cost()), *words, edits, Tree(java.tree()), posterior)
        vars(analysis)["_draw"] = lambda: named("io.Drawing").of(java, model.transducers())
        return analysis

    def __getstate__(self) -> dict[str, Any]:
        """A pickle keeps the fields, and not the way to the picture."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def svg(self) -> str:
        """Draws the tree above the paths. That needs Graphviz's program `dot`."""
        if "_draw" not in vars(self):
            raise ImpossibleError("a copy of an analysis has no picture")
        return call(lambda: bytes(vars(self)["_draw"]().render("svg")).decode())

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except (ImpossibleError, LimitError):
            return None  # The notebook then shows the fields.


@dataclass(frozen=True)
class Surprisal:
    """−log₂ of the chance of a word after those before it. The end is the word `</s>`."""

    word: str
    bits: float
    entropy: float | None = None
    """That of the analyses which fit so far, if it was asked for."""
    reduction: float | None = None
    """How far that fell at this word."""


@dataclass(frozen=True)
class NextWord:
    """A word that may come next, or `</s>` for the end."""

    word: str
    probability: float
    cost: float
    """−ln of the probability, which holds even where that is too small for a float."""


@dataclass(frozen=True)
class Change:
    """Some words that are put for others. The tags, as in `m→f`, say how two forms of a lemma differ."""

    old: str
    new: str
    tags: str

    @staticmethod
    def _of(java: Any) -> Change:
        return Change(str(java.from_()), str(java.to()), str(java.tags()))


@dataclass(frozen=True)
class Correction:
    """The nearest sentence of a grammar. If none is found, the text is the line as it was."""

    text: str
    changes: list[Change]
    found: bool

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class MinimalPair:
    """A sentence of a grammar, and one outside it that has one word in another form."""

    good: str
    bad: str
    change: str


@dataclass(frozen=True)
class Cut:
    """Some words that `clean` leaves out. Lines count from 1, and `line[start:end]` is the text."""

    line: int
    start: int
    end: int
    text: str
    kind: str
    """filler, fragment, repetition, correction or repair."""


class Cleaned(str):
    """A transcript once it is cleaned."""

    marked: str
    """The transcript as it was, with each cut between `[-` and `-]`."""
    cuts: list[Cut]


@dataclass(frozen=True)
class Interpretation:
    """A value that an utterance may have."""

    value: Any
    """As in JSON, or None for no command."""
    confidence: float
    words: list[str]
    """The likeliest sentence that has it."""
    edits: str
    alternatives: list[Interpretation]
    key: str | None = None
    """The name of its lattice, if it had one."""
