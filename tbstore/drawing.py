"""Draw analyses as plain text."""

from collections import defaultdict
from collections.abc import Sequence

from tbstore.records import Analysis, Node


def draw_tree(nodes: Sequence[Node]) -> list[str]:
    """A line for each unary chain, which keeps deep derivations short.

    >>> print(*draw_tree([Node(None, "s", 0, 2), Node(0, "np", 0, 1), Node(1, "it", 0, 1, "It"),
    ...                   Node(0, "rain_v", 1, 2, "rains", "v_-_le")]), sep="\\n")
    s
    ├─ np › it  "It"
    └─ rain_v (v_-_le)  "rains"
    """
    daughters: defaultdict[int | None, list[int]] = defaultdict(list)
    for number, node in enumerate(nodes):
        daughters[node.parent].append(number)
    lines = []
    pending = [(top, "", "") for top in reversed(daughters[None])]
    while pending:
        number, branch, indent = pending.pop()
        chain = [_label(nodes[number])]
        while len(daughters[number]) == 1:
            number = daughters[number][0]
            chain.append(_label(nodes[number]))
        lines.append(branch + " › ".join(chain))
        for i, daughter in enumerate(reversed(daughters[number])):
            pending.append((daughter, indent + ("├─ " if i else "└─ "), indent + ("│  " if i else "   ")))
    return lines


def _label(node: Node) -> str:
    return node.label + (f" ({node.type})" if node.type else "") + (f'  "{node.word}"' if node.word is not None else "")


def draw_semantics(analysis: Analysis) -> list[str]:
    """A line for each predicate, with its arguments."""
    names = [
        p.label + (f'("{p.constant}")' if p.constant else "") + (f"<{p.char_start}:{p.char_end}>" if p.char_end else "")
        for p in analysis.predicates
    ]
    arguments = defaultdict(list)
    for arc in analysis.dependencies:
        if arc.dependent is not None:
            arguments[arc.head].append(f"{arc.relation} {names[arc.dependent]}")
    return [f"{name}  {', '.join(arguments[number])}".rstrip() for number, name in enumerate(names)]
