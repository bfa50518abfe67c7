"""Trees. Nothing here recurses, so a tree may be as deep as memory allows."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    import nltk

T = TypeVar("T")


class Tree:
    """A tree in the grammar's own categories. It prints in Penn brackets."""

    def __init__(self, java: Any) -> None:
        self._text = str(java)
        self._nodes: list[tuple[str, int | None]] = []
        """In preorder: each label with its number of children, or each word with None."""
        waiting = [java]
        while waiting:
            node = waiting.pop()
            symbol, children = node.symbol(), list(node.children())
            self._nodes.append((str(symbol.name()), None if symbol.isTerminal() else len(children)))
            waiting.extend(reversed(children))

    def fold(self, node: Callable[[str, list[T | str]], T]) -> T | str:
        """Builds a value from the bottom up, from each label and what its children gave."""
        done: list[T | str] = []
        for label, count in reversed(self._nodes):
            done.append(label if count is None else node(label, [done.pop() for _ in range(count)]))
        return done[0]

    def to_nltk(self) -> nltk.Tree:
        """Returns it as NLTK's, with each word as it is."""
        import nltk

        return self.fold(nltk.Tree)

    def __repr__(self) -> str:
        return self._text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self._nodes == other._nodes

    def __hash__(self) -> int:
        return hash(self._text)
