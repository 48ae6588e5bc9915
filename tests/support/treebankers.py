"""What FFTB and [incr tsdb()] make of a profile's rows. It shares no code with the package.

It follows FFTB's `get_decisions` (forest.c) and `incompatible` (count.c), and the LKB's `browse-tree` (redwoods.lisp),
`find-discriminants` and `preset-discriminants` (discriminants.lsp). A tree is `(label, start, end, daughters)`, and an
entry has no daughters. An entry that the lexicon lacks may have any type.
"""

import re
from collections import defaultdict
from functools import cache
from math import prod

from delphin import derivation, tsdb

RULE, TYPE, CHAIN = 3, 2, 7


class Profile:
    def __init__(self, path, lexicon):
        self.lexicon, self._tables = lexicon, {}
        self._database = tsdb.Database(path)

    def rows(self, table, parse_id):
        if table not in self._tables:
            self._tables[table] = defaultdict(list)
            fields = self._database.schema[table]
            for values in self._database[table]:
                row = {
                    field.name: int(value or -1) if field.datatype == ":integer" else value or ""
                    for field, value in zip(fields, values, strict=True)
                }
                self._tables[table][row["parse-id"]].append(row)
        return self._tables[table][parse_id]

    def results(self, parse_id):
        def tree(node):
            daughters = [each for each in node.daughters if isinstance(each, derivation.UDFNode)]
            return (node.entity.lower(), node.start, node.end, tuple(map(tree, daughters)))

        tops = {row["result-id"]: derivation.from_string(row["derivation"]) for row in self.rows("result", parse_id)}
        return {id: tree(top.daughters[0] if top.is_root() else top) for id, top in tops.items()}


class Fftb(Profile):
    """It knows no versions: it takes an item's first verdict and first preference, and all its decisions."""

    def verdict(self, parse_id):
        return next(iter(self.rows("tree", parse_id)), {"t-active": -1})

    def preferred(self, parse_id):
        return [self.results(parse_id)[row["result-id"]] for row in self.rows("preference", parse_id)[:1]]

    def constraints(self, parse_id):
        found = []
        for row in self.rows("decision", parse_id):
            if row["d-type"] in (RULE, TYPE, CHAIN):
                assert row["d-type"] == CHAIN or row["d-state"] in (1, 2, 3, 4), "FFTB would abort"
                how = "exactly" if row["d-type"] == CHAIN else "present" if row["d-state"] in (1, 3) else "absent"
                found.append((how, row["d-key"].lower().split("@"), row["d-start"], row["d-end"]))
        return found

    def leaves(self, parse_id, trees):
        constraints = self.constraints(parse_id)

        def fits(node, above=()):
            label, start, end, daughters = node
            if len(daughters) == 1:
                return fits(daughters[0], (*above, label))
            chain = [*above, label if daughters else self.lexicon.get(label)]
            return _fits(constraints, chain, start, end, [d[1:3] for d in daughters]) and all(map(fits, daughters))

        return [tree for tree in trees if fits(tree)]

    def count(self, parse_id):
        """The trees that are left in the table `edge`."""
        constraints, rows = self.constraints(parse_id), self.rows("edge", parse_id)
        edges = {row["e-id"]: row for row in rows if row["e-type"] and row["e-status"] & 1}

        def linked(edge, column):
            return [id for id in map(int, re.findall(r"-?\d+", edge[column])) if id in edges]

        @cache
        def count(id, above=()):
            edge = edges[id]
            label, daughters = edge["e-label"].lower(), linked(edge, "e-daughters")
            if len(daughters) == 1:
                own = count(daughters[0], (*above, label))
            else:
                chain = [*above, label if daughters else self.lexicon.get(label)]
                spans = [(edges[d]["e-start"], edges[d]["e-end"]) for d in daughters]
                own = _fits(constraints, chain, edge["e-start"], edge["e-end"], spans) and prod(map(count, daughters))
            return own + sum(count(other, above) for other in linked(edge, "e-alternates"))

        tops = {id for edge in edges.values() if edge["e-type"] == 4 for id in linked(edge, "e-daughters")}
        return sum(map(count, tops - {id for edge in edges.values() for id in linked(edge, "e-alternates")}))


def _fits(constraints, chain, start, end, daughters):
    for how, names, first, last in constraints:
        if (first, last) == (start, end):
            if how == "exactly":
                is_met = chain[:-1] == names[:-1] and chain[-1] in (names[-1], None)
            else:
                is_met = (names[0] in chain or None in chain) if how == "present" else names[0] not in chain
        elif how == "absent":
            is_met = True
        elif start <= first and last <= end:
            is_met = any(a <= first and last <= b for a, b in daughters)
        else:
            is_met = not (first < start < last < end or start < first < end < last)
        if not is_met:
            return False
    return True


class Classic(Profile):
    """[incr tsdb()] takes the rows of an item's highest tree version."""

    def current(self, table, parse_id):
        version = max((row["t-version"] for row in self.rows("tree", parse_id)), default=None)
        return [row for row in self.rows(table, parse_id) if row["t-version"] == version]

    def verdict(self, parse_id):
        return next(iter(self.current("tree", parse_id)), {"t-active": -1})

    def preferred(self, parse_id):
        results = self.results(parse_id)
        return [results[row["result-id"]] for row in self.current("preference", parse_id)]

    def leaves(self, parse_id, trees, inferred=False):
        """An update also applies the gold profile's `inferred` decisions."""
        having = defaultdict(set)
        for tree in trees:
            for label, start, end, daughters in _nodes(tree):
                key = (RULE, label.upper()) if daughters else (TYPE, self.lexicon.get(label))
                having[(*key, start, end)].add(tree)
        left = set(trees)
        for row in self.current("decision", parse_id):
            d_type, _, start, end = key = (row["d-type"], row["d-key"], row["d-start"], row["d-end"])
            if key not in having or row["d-state"] not in ((1, 2, 3, 4) if inferred else (1, 2)):
                continue
            wider = (its for (kind, _, a, b), its in having.items() if kind == RULE and b - a > end - start)
            if len(having[key]) < len(set(trees)) and not (d_type == RULE and having[key] in wider):
                left = left & having[key] if row["d-state"] in (1, 3) else left - having[key]
        return [tree for tree in trees if tree in left]


def _nodes(tree):
    yield tree
    for daughter in tree[3]:
        yield from _nodes(daughter)


def without_words(tree):
    """A tree of `support.forests` as the readers have it."""
    return (*tree[:3], tuple(without_words(each) for each in tree[3] if not isinstance(each, str)))
