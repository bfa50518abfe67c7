"""Weft composes a weighted context-free grammar with weighted transducers, exactly.

    model = weft.load("english.pcfg", "errors.fst.txt")
    model.best("uh the cat sleeps")[0].input  # ['the', 'cat', 'sleeps']

`clean`, `interpret`, `generate` and `correct` each do a whole job. Java starts at the first call.
"""

from ._errors import DivergenceError, ImpossibleError, InputError, LimitError, WeftError, WeftWarning
from ._jobs import Cleaner, Interpreter, clean, correct, generate, interpret
from ._model import Model, load
from ._rows import Analysis, Change, Cleaned, Correction, Cut, Interpretation, MinimalPair, NextWord, Surprisal
from ._tree import Tree

__all__ = [
    "Analysis",
    "Change",
    "Cleaned",
    "Cleaner",
    "Correction",
    "Cut",
    "DivergenceError",
    "ImpossibleError",
    "InputError",
    "Interpretation",
    "Interpreter",
    "LimitError",
    "MinimalPair",
    "Model",
    "NextWord",
    "Surprisal",
    "Tree",
    "WeftError",
    "WeftWarning",
    "clean",
    "correct",
    "generate",
    "interpret",
    "load",
]
