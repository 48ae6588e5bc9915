"""Compile a pattern's relations to joins and EXISTS.

A node that is only asked to exist becomes an EXISTS. One whose name is needed elsewhere is joined. Where such a name
lies under `|` or `?`, the query forks into branches, one for each way to match, and their rows are put together.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from sqlglot import exp

from tbstore.errors import Error
from tbstore.search.patterns.expressions import all_of, any_of, false_or_null, template
from tbstore.search.patterns.relations import ANY_KIND, CONDITIONS, between, goes_down
from tbstore.search.patterns.sources import NodeTable, SearchedVersion, regex_of
from tbstore.search.patterns.syntax import (
    All,
    Either,
    Link,
    Maybe,
    Node,
    Not,
    Relation,
    Test,
    links_of,
    names_given,
    names_used,
    nodes_in,
)

Names = frozenset[str]

IN_TREES = frozenset(("node", "word"))
_SAME_TREE = "b.sentence_id = a.sentence_id AND b.analysis = a.analysis"
_MOST_SOURCES = 300


@dataclass(frozen=True)
class Branch:
    """One SELECT in the making. In a subquery, `named` also has the nodes of the queries around it."""

    tables: tuple[NodeTable, ...] = ()
    conditions: tuple[exp.Expr, ...] = ()
    named: Mapping[str, NodeTable] = field(default_factory=dict)
    variables: Mapping[str, exp.Expr] = field(default_factory=dict)

    def where(self, *conditions: exp.Expr) -> Branch:
        return replace(self, conditions=(*self.conditions, *conditions))

    def inner(self) -> Branch:
        return replace(self, tables=(), conditions=())

    def select(self, *columns: exp.Expr) -> exp.Select:
        first, *others = self.tables
        select = exp.select(*columns).from_(first.name)
        for table in others:
            select = select.join(table.name, on=between(_SAME_TREE, first, table), copy=False)
        return select.where(all_of(*self.conditions), copy=False) if self.conditions else select

    def exists(self, here: NodeTable) -> exp.Expr:
        if not self.tables:
            return all_of(*self.conditions)
        tied = replace(self, conditions=(between(_SAME_TREE, here, self.tables[0]), *self.conditions))
        return exp.Exists(this=tied.select(exp.Literal.number(1)))


class Matcher:
    """`branches` are the ways to match. The first table of each is the pattern's first node."""

    def __init__(
        self, choices: Sequence[Node], treebank: SearchedVersion, wanted: Names, default_kinds: Names = IN_TREES
    ) -> None:
        self._treebank, self._default_kinds = treebank, default_kinds
        links = (link for first in choices for node in nodes_in(first) for link in links_of(node.relations))
        self._references = [link for link in links if link.target.same_as]
        self.choices = choices
        self.sources: list[NodeTable] = []
        self.described: dict[Node, Names] = {}  # the kinds of row that each description was tried on
        self.branches: list[Branch] = []
        for first in choices:
            branch, source = self._add(Branch(), first, self._kinds(first, None))
            self.branches += self._relate(branch, first.relations, source, wanted)

    def _relate(self, branch: Branch, relation: Relation | None, here: NodeTable, wanted: Names) -> list[Branch]:
        """The ways to add a relation of the node `here` to a branch, so that the `wanted` names can be seen."""
        gives_names = not wanted.isdisjoint(names_given(relation))
        match relation:
            case All(parts):
                branches = [branch]
                for i, part in enumerate(parts, 1):
                    later = wanted | names_used(*parts[i:])
                    branches = [way for each in branches for way in self._relate(each, part, here, later)]
                return branches
            case Either(parts) if gives_names:
                return [way for part in parts for way in self._relate(branch, part, here, wanted)]
            case Either(parts):
                return [branch.where(any_of(*(self._holds(branch, part, here) for part in parts)))]
            case Not(part):
                return [branch.where(false_or_null(self._holds(branch, part, here)))]
            case Maybe(part) if gives_names:
                return self._relate(branch, Either((part, Not(part))), here, wanted)
            # Joining a link that looks back at a name spares a subquery that reaches two levels up, which Spark lacks.
            case Link() if gives_names or names_used(relation) or relation.operator == "<+":
                return self._join(branch, relation, here, wanted)
            case Link():
                ways = self._join(branch.inner(), relation, here, frozenset())
                return [branch.where(any_of(*(way.exists(here) for way in ways)))]
        return [branch]

    def _holds(self, branch: Branch, relation: Relation, here: NodeTable) -> exp.Expr:
        return any_of(*(way.exists(here) for way in self._relate(branch.inner(), relation, here, frozenset())))

    def _join(self, branch: Branch, link: Link, here: NodeTable, wanted: Names) -> list[Branch]:
        target, arc = link.target, None
        if link.operator == "->" and link.via:
            branch, arc = self._add(branch, link.via, frozenset(["arc"]))
        reference = target.same_as or target.labelled_as
        if reference and reference not in branch.named:  # it was optional, or in another alternative
            return []
        if target.same_as:
            there = branch.named[target.same_as]
        else:
            branch, there = self._add(branch, target, self._kinds(target, link))
        if target.labelled_as:
            branch = branch.where(between("b.label = a.label", branch.named[target.labelled_as], there))

        a, b = (there, here) if link.backwards else (here, there)
        if arc:
            branch = branch.where(between("b.head = a.id", a, arc), between("b.dependent = a.id", b, arc))
        elif link.via:
            branch = branch.where(between(CONDITIONS["<<"], a, b), *self._unbroken(link.via, a, b, here))
        else:
            branch = branch.where(between(CONDITIONS[link.operator], a, b, link.number))
        return self._relate(branch, target.relations, there, wanted)

    def _unbroken(self, via: Node, a: NodeTable, b: NodeTable, here: NodeTable) -> list[exp.Expr]:
        """That no node between `a` and `b` fails a test."""
        self.described[via] = frozenset(["node"])
        conditions = []
        for test in via.tests:
            other = self._source(self.described[via], [test._replace(negated=not test.negated)])
            inside = (between("b.depth > a.depth", a, other), between(CONDITIONS["<<"], other, b))
            conditions.append(false_or_null(Branch((other,), inside).exists(here)))
        return conditions

    def _add(self, branch: Branch, node: Node, kinds: Names) -> tuple[Branch, NodeTable]:
        self.described[node] = kinds
        source = self._source(kinds, node.tests)
        named = {**branch.named, node.name: source} if node.name else branch.named
        branch = replace(branch, tables=(*branch.tables, source), named=named)
        for regex, group, variable in node.captures:
            text = template("REGEXP_EXTRACT($s, $regex, $i)", s=source.column("label"), regex=regex_of(regex), i=group)
            if variable in branch.variables:
                branch = branch.where(text.eq(branch.variables[variable]))
            else:
                branch = replace(branch, variables={**branch.variables, variable: text})
        return branch, source

    def _source(self, kinds: Names, tests: Sequence[Test]) -> NodeTable:
        if len(self.sources) == _MOST_SOURCES:
            raise Error("the pattern can match in too many ways; name fewer of the nodes under ? and |")
        self.sources.append(NodeTable(f"n{len(self.sources) + 1}", kinds, tests, self._treebank))
        return self.sources[-1]

    def _kinds(self, node: Node, arrival: Link | None) -> Names:
        """A node is in the tree, unless its arrows or its tests make it a predicate."""
        if any(test.field in ("predicate", "constant") for test in node.attributes):
            return frozenset(["predicate"])
        links = [*links_of(node.relations), *([arrival] if arrival else [])]
        for link in self._references:
            links += [link, *links_of(link.target.relations)] if link.target.same_as == node.name else []
        operators = {link.operator for link in links}
        if "->" in operators:
            return self._treebank.arc_ends | (frozenset(["node"]) if operators - ANY_KIND else frozenset())
        if arrival and (arrival.operator == "==" or node.labelled_as):
            return IN_TREES | self._treebank.arc_ends
        # A word shares the attributes of the node above it, and a test of those alone should not find both.
        only_attributes = node.attributes and not node.label
        has_daughters = _must_go_down(node.relations) or (arrival and arrival.backwards and goes_down(arrival.operator))
        return self._default_kinds - {"word"} if only_attributes or has_daughters else self._default_kinds


def _must_go_down(relation: Relation | None) -> bool:
    match relation:
        case Link():
            return goes_down(relation.operator) and not relation.backwards
        case All(parts):
            return any(map(_must_go_down, parts))
        case Either(parts):
            return all(map(_must_go_down, parts))
    return False
