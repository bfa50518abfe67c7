"""The library's exceptions and warnings."""


class WeftError(Exception):
    """Weft cannot answer. The message says why, and what would help."""


class InputError(WeftError, ValueError):
    """A file is missing, damaged or ambiguous. The line is 0 if the fault is the whole file's."""

    def __init__(self, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class DivergenceError(WeftError, ArithmeticError):
    """A sum or a best cost has no finite value."""


class LimitError(WeftError):
    """The work has reached a limit of size or precision."""


class ImpossibleError(WeftError):
    """The result does not exist in the form that was asked for."""


class WeftWarning(UserWarning):
    """A file can be read, but perhaps not as it was meant."""
