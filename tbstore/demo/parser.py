"""A bottom-up chart parser that packs edges of one category and span into the first of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tbstore.demo.grammar import START, MadeUpGrammar, Rule
from tbstore.demo.lexicon import inflections
from tbstore.demo.records import CONNECTED, ENTRY, LEXICAL_RULE, PACKED, ROOT, RULE, TOKEN, Edge, Forest


class ChartParser:
    def __init__(self, grammar: MadeUpGrammar) -> None:
        self.forms: dict[str, list[tuple[str, str | None, str]]] = defaultdict(list)
        for entry in grammar.entries.values():
            for form, lexical_rule, category in inflections(entry):
                self.forms[form].append((entry.name, lexical_rule, category))
        self.unary: dict[str, list[Rule]] = defaultdict(list)
        self.branching: dict[str, list[Rule]] = defaultdict(list)
        for rule in grammar.rules:
            (self.unary if len(rule.daughters) == 1 else self.branching)[rule.daughters[0]].append(rule)

    def parse(self, words: Sequence[str]) -> Forest:
        """The packed forest of a sentence. Punctuation stays on its word and plays no part."""
        chart = _Chart(self, words)
        # Right to left, so that all that can follow an edge is in the chart before the edge is.
        for start in reversed(range(len(words))):
            for end in range(start + 1, len(words) + 1):
                chart.look_up(start, end)
                chart.extend(start, end)
        top = chart.hosts[0, START].get(len(words))
        if top is None:
            return Forest(tuple(words), {})
        return Forest(tuple(words), chart.below(chart.edge("root", ROOT, 0, len(words), (top,))))


class _Chart:
    def __init__(self, parser: ChartParser, words: Sequence[str]) -> None:
        self.parser = parser
        self.forms = [word.strip(".,!?").lower() for word in words]
        self.edges = {i + 1: Edge(i + 1, word, TOKEN, 0, i, i + 1) for i, word in enumerate(words)}
        self.hosts: dict[tuple[int, str], dict[int, int]] = defaultdict(dict)  # (start, category) -> end -> edge
        self.cells: dict[tuple[int, int], list[tuple[str, int]]] = defaultdict(list)

    def edge(self, label: str, e_type: int, start: int, end: int, daughters: tuple[int, ...]) -> int:
        new = len(self.edges) + 1
        self.edges[new] = Edge(new, label, e_type, CONNECTED, start, end, daughters)
        return new

    def look_up(self, start: int, end: int) -> None:
        entries: dict[str, int] = {}
        for name, lexical_rule, category in self.parser.forms.get(" ".join(self.forms[start:end]), ()):
            if name not in entries:
                entries[name] = self.edge(name, ENTRY, start, end, tuple(range(start + 1, end + 1)))
            word = entries[name]
            self.add(category, self.edge(lexical_rule, LEXICAL_RULE, start, end, (word,)) if lexical_rule else word)

    def extend(self, start: int, end: int) -> None:
        """Apply each branching rule whose first daughter has this span."""
        for category, first in self.cells[start, end]:
            for rule in self.parser.branching.get(category, ()):
                for last, rest in self.sequences(end, rule.daughters[1:]):
                    self.add(rule.mother, self.edge(rule.name, RULE, start, last, (first, *rest)))

    def sequences(self, start: int, categories: tuple[str, ...]) -> Iterator[tuple[int, tuple[int, ...]]]:
        if not categories:
            yield start, ()
            return
        for end, first in self.hosts[start, categories[0]].items():
            for last, rest in self.sequences(end, categories[1:]):
                yield last, (first, *rest)

    def add(self, category: str, new: int) -> None:
        edge = self.edges[new]
        host = self.edges[self.hosts[edge.start, category].setdefault(edge.end, new)]
        if host.id != new:
            self.edges[host.id] = host._replace(alternates=(*host.alternates, new))
            self.edges[new] = edge._replace(status=CONNECTED | PACKED)
            return
        self.cells[edge.start, edge.end].append((category, new))
        for rule in self.parser.unary.get(category, ()):
            self.add(rule.mother, self.edge(rule.name, RULE, edge.start, edge.end, (new,)))

    def below(self, root: int) -> dict[int, Edge]:
        """The edges that take part in some analysis."""
        reached, agenda = set(), [root]
        while agenda:
            edge = self.edges[agenda.pop()]
            if edge.id not in reached:
                reached.add(edge.id)
                agenda += edge.daughters + edge.alternates
        return {i: self.edges[i] for i in sorted(reached)}
