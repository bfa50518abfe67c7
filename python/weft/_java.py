"""Starts Java, and makes each call to it behave as one to Python does."""

from __future__ import annotations

import collections
import functools
import inspect
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from pathlib import Path
from typing import Any, TypeVar

import jpype

from weft_command import PACKAGE, find_java, own_options

from ._errors import DivergenceError, ImpossibleError, InputError, LimitError, WeftError, WeftWarning

T = TypeVar("T")

_JAVA = find_java()
_STARTING = threading.Lock()

# Debian keeps JPype's own jar apart from its module.
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")

_ERRORS = {"DivergenceException": DivergenceError, "LimitException": LimitError, "ImpossibleException": ImpossibleError}

# The library's advice, where this package has a name for it. The rest names Java's methods.
_ADVICE = {
    "HEAP": "WEFT_JAVA_OPTS=-Xmx{}",
    "SPELLED": "spell=True",
    "MOST_WORDS": "n=",
    "GENERATOR": "generator=",
    "POST_GENERATOR": "post_generator=",
    "KEEP_REJECTED": "unknown='keep'",
    "DROP_REJECTED": "unknown='drop'",
    "LISTED_WORDS": "listed_words=True",
    "MODEL_SCALE": "model_scale=",
    "ENCODING": "encoding=",
    "LABELS": "labels={!r}",
    "COLUMNS": "columns={!r}",
    "EPSILON": "epsilons=[{!r}]",
    "PHI": "phi={!r}",
}

untold: collections.deque[str] = collections.deque()
"""The warnings that the call in hand is yet to give."""


def _start() -> None:
    with _STARTING:
        if not jpype.isJVMStarted():
            if str(jpype.__file__).startswith("/usr/lib/") and _DEBIAN_JPYPE.exists():
                jpype.addClassPath(str(_DEBIAN_JPYPE))
            found = [str(path) for path in _JAVA.parent.parent.glob("*/server/*jvm.*") if path.stem.endswith("jvm")]
            # With -Xrs and `interrupt`, neither Java nor JPype takes Ctrl-C from Python.
            options = ["-Xrs", "--enable-native-access=ALL-UNNAMED", *own_options()]
            jpype.startJVM(found[0] if found else jpype.getDefaultJVMPath(), *options, interrupt=True)


@functools.cache
def named(name: str) -> Any:
    """Returns a class of Java's, or by a name such as `fst.Match` one of Weft's."""
    return jpype.JClass(name if name.startswith("java.") else "dev.weft." + name)


def constant(enum: str, value: str) -> Any:
    """Returns the constant of an enum that a keyword's value names."""
    known = {str(one.name()).lower(): one for one in named(enum).values()}
    if value.lower() not in known:
        raise ValueError(f"expected one of {', '.join(map(repr, known))}, but got {value!r}")
    return known[value.lower()]


def java_list(items: Any) -> Any:
    result = named("java.util.ArrayList")()
    for item in items:
        result.add(item)
    return result


def strings(items: Any) -> list[str]:
    return [str(item) for item in items]


def take(iterator: Any, most: int | None) -> Iterator[Any]:
    """Yields the first items of Java's iterator, until the call is stopped."""
    if most is not None and most < 0:
        raise ValueError(f"n must be at least 0, but got {most}")
    thread = named("java.lang.Thread").currentThread()
    count = 0
    while count != most and not thread.isInterrupted() and iterator.hasNext():
        yield iterator.next()
        count += 1


def wording(advice: Any) -> str:
    own = _ADVICE.get(str(advice.setting().name()))
    return str(advice) if own is None else own.format(str(advice.value()))


def _translated(failure: BaseException) -> BaseException:
    error: Any = failure
    if isinstance(error, named("core.WeftException")):
        message = str(error.message().worded(wording))
        if isinstance(error, named("core.InputException")):
            return InputError(message, str(error.file()), int(error.line()))
        return _ERRORS.get(str(error.getClass().getSimpleName()), WeftError)(message)
    if isinstance(error, named("java.lang.OutOfMemoryError")):
        return LimitError("Java's heap is full. Give it more before Python starts, as with WEFT_JAVA_OPTS=-Xmx8g")
    if isinstance(error, named("java.lang.IllegalArgumentException")):
        return ValueError(str(error.getMessage()))
    return failure


def _warn() -> None:
    """Gives each warning as from the first caller outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    while untold:
        warnings.warn(untold.popleft(), WeftWarning, stacklevel=level)


def call(work: Callable[[], T]) -> T:
    """Does some work with Java on a thread of its own, so that this one is free to hear Ctrl-C."""
    _start()
    java = named("java.lang.Thread")
    thread: Future[Any] = Future()
    result: Future[T] = Future()

    def run() -> None:
        java.attachAsDaemon()
        thread.set_result(java.currentThread())
        try:
            result.set_result(work())
        except BaseException as failure:
            java.interrupted()
            result.set_exception(_translated(failure))
        finally:
            java.detach()

    threading.Thread(target=run, daemon=True).start()
    try:
        result.exception()
    except BaseException:
        thread.result().interrupt()
        raise
    _warn()
    return result.result()


jpype.addClassPath(str(PACKAGE / "weft.jar"))
