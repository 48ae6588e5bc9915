"""Compile a pattern's relations to joins and EXISTS.

A plain relation, which has nothing to do with names, becomes an EXISTS. Other nodes are joined, one in each step. Where
a name that is needed lies under `|` or `?`, the query forks into branches, one for each way to match, and their rows
are put together. No subquery looks more than one level up, which Spark could not do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

from sqlglot import exp

from tbstore.errors import Error
from tbstore.search.patterns.branches import Branch, Step
from tbstore.search.patterns.expressions import any_of, false_or_null, template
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
Parts = tuple[Relation, ...]

IN_TREES = frozenset(("node", "word"))
_MOST_SOURCES = 300


class Matcher:
    """`branches` are the ways to match."""

    def __init__(
        self, choices: Sequence[Node], treebank: SearchedVersion, wanted: Names, default_kinds: Names = IN_TREES
    ) -> None:
        self._treebank, self._default_kinds = treebank, default_kinds
        links = (link for first in choices for node in nodes_in(first) for link in links_of(node.relations))
        self._references = [link for link in links if link.target.same_as]
        self.choices = choices
        self.sources: list[NodeTable] = []
        self.steps: list[Step] = []
        self.described: dict[Node, Names] = {}  # the kinds of row that each description was tried on
        self.branches: list[Branch] = []
        for first in choices:
            source = self._described(first, self._kinds(first, None))
            branch = self._add(Branch(source, ()), first, source, source)
            self.branches += self._relate(branch, first.relations, source, wanted)

    def _relate(self, branch: Branch, relation: Relation | None, here: NodeTable, wanted: Names) -> list[Branch]:
        """The ways to add a relation of the node `here` to a branch, so that the `wanted` names can be seen."""
        gives_names = not wanted.isdisjoint(names_given(relation))
        match relation:
            case All():
                own, others = _own_and_other(relation, frozenset([*branch.named, *branch.variables]), wanted)
                parts = tuple(_conjuncts(All((*own, *others))))
                parts = tuple(sorted(parts, key=lambda part: not _is_check(part, branch, wanted | names_used(*parts))))
                branches = [branch]
                for i, part in enumerate(parts, 1):
                    later = wanted | names_used(*parts[i:])
                    branches = [way for each in branches for way in self._relate(each, part, here, later)]
                return branches
            case Either(parts) if gives_names:
                return [way for part in parts for way in self._relate(branch, part, here, wanted)]
            case Either(parts):
                branch = self._reduced(branch) if _needs_steps(relation) else branch
                return [branch.where(any_of(*(self._holds(branch, part, here) for part in parts)))]
            case Not(part):
                branch = self._reduced(branch) if _needs_steps(relation) else branch
                return [branch.where(false_or_null(self._holds(branch, part, here)))]
            case Maybe(part) if gives_names:
                return self._relate(branch, Either((part, Not(part))), here, wanted)
            case Link() if gives_names or not _is_plain(relation):
                return self._join(branch, relation, here, wanted)
            case Link():
                ways = self._join(branch.inner(), relation, here, frozenset())
                return [branch.where(any_of(*(way.exists(here) for way in ways)))]
        return [branch]

    def _holds(self, branch: Branch, relation: Relation, here: NodeTable) -> exp.Expr:
        if not _needs_steps(relation):
            return any_of(*(way.exists(here) for way in self._relate(branch.inner(), relation, here, frozenset())))
        # Start from the values that the relation looks at, find those of which it holds, and look the row's own up.
        start = self._step(branch)
        ways = self._relate(replace(branch, tables=(start,), conditions=()), relation, here, frozenset())
        looked_at = list(start.needed.values())
        lookups = []
        for end in map(self._step, ways):
            same = tuple(exp.NullSafeEQ(this=end.carry(column), expression=column.copy()) for column in looked_at)
            lookups.append(Branch(branch.first, (end,), same).exists(here))
        return any_of(*lookups)

    def _join(self, branch: Branch, link: Link, here: NodeTable, wanted: Names) -> list[Branch]:
        target, arc, further = link.target, None, link.target.relations
        near_end, far_end = ("dependent", "head") if link.backwards else ("head", "dependent")
        if link.operator == "->" and link.via:
            arc = self._described(link.via, frozenset(["arc"]))
            branch = self._add(branch, link.via, arc, arc).where(between(f"b.{near_end} = a.id", here, arc))
        reference = target.same_as or target.labelled_as
        if reference and reference not in branch.named:  # it was optional, or in another alternative
            return []
        if target.same_as:
            there = branch.named[target.same_as]
        else:
            there = self._described(target, self._kinds(target, link))
            table: NodeTable | Step = there
            outside = frozenset([*branch.named, *branch.variables, *(each.variable for each in target.captures)])
            own, others = _own_and_other(further, outside, wanted)
            if own and not branch.is_subquery:
                table, further = self._narrowed(target, there, own), All(others)
            branch = self._add(branch, target, there, table)
        if target.labelled_as:
            branch = branch.where(between("b.label = a.label", branch.named[target.labelled_as], there))

        a, b = (there, here) if link.backwards else (here, there)
        if arc:
            branch = branch.where(between(f"b.{far_end} = a.id", there, arc))
        elif link.via:
            branch = branch.where(between(CONDITIONS["<<"], a, b), *self._unbroken(link.via, a, b, here))
        else:
            branch = branch.where(between(CONDITIONS[link.operator], a, b, link.number))
        return self._relate(branch, further, there, wanted)

    def _narrowed(self, node: Node, source: NodeTable, parts: Parts) -> Step:
        """The rows of a node that have these relations, before anything else is joined to them."""
        alone = Branch(source, (source,), named={node.name: source} if node.name else {})
        for part in parts:
            alone = self._reduced(alone) if _needs_steps(part) else alone
            alone = alone.where(self._holds(alone, part, source))
        return self._step(alone)

    def _unbroken(self, via: Node, a: NodeTable, b: NodeTable, here: NodeTable) -> list[exp.Expr]:
        """That no node between `a` and `b` fails a test."""
        self.described[via] = frozenset(["node"])
        conditions = []
        for test in via.tests:
            other = self._source(self.described[via], [test._replace(negated=not test.negated)])
            inside = (between("b.depth > a.depth", a, other), between(CONDITIONS["<<"], other, b))
            conditions.append(false_or_null(Branch(other, (other,), inside).exists(here)))
        return conditions

    def _reduced(self, branch: Branch) -> Branch:
        if branch.is_subquery or (len(branch.tables) < 2 and not branch.conditions):
            return branch
        return replace(branch, tables=(self._step(branch),), conditions=())

    def _step(self, branch: Branch) -> Step:
        self.steps.append(Step(f"step{len(self.steps) + 1}", branch))
        return self.steps[-1]

    def _described(self, node: Node, kinds: Names) -> NodeTable:
        self.described[node] = kinds
        return self._source(kinds, node.tests)

    def _add(self, branch: Branch, node: Node, source: NodeTable, table: NodeTable | Step) -> Branch:
        """Join the `table` that has the rows of a node."""
        branch = self._reduced(branch)
        named = {**branch.named, node.name: source} if node.name else branch.named
        branch = replace(branch, tables=(*branch.tables, table), named=named)
        for regex, group, variable in node.captures:
            text = template("REGEXP_EXTRACT($s, $regex, $i)", s=source.column("label"), regex=regex_of(regex), i=group)
            if variable in branch.variables:
                branch = branch.where(text.eq(branch.variables[variable]))
            else:
                branch = replace(branch, variables={**branch.variables, variable: text})
        return branch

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


def _is_plain(relation: Relation) -> bool:
    """Whether it refers to no name or variable, and has no chain."""
    links = [*links_of(relation), *(link for node in nodes_in(relation) for link in links_of(node.relations))]
    return not names_used(relation) and all(link.operator != "<+" for link in links)


def _own_and_other(relation: Relation | None, outside: Names, wanted: Names) -> tuple[Parts, Parts]:
    """The parts of a conjunction that concern their node alone, and so can come first, and the rest."""

    def stands_alone(group: Parts, rest: Parts) -> bool:
        uses_none = names_used(*group).isdisjoint({*outside, *names_given(All(rest))})
        return uses_none and (wanted | names_used(*rest)).isdisjoint(names_given(All(group)))

    parts = tuple(_conjuncts(relation))
    is_own = [stands_alone((part,), parts[:i] + parts[i + 1 :]) for i, part in enumerate(parts)]
    own = tuple(sorted(compress(parts, is_own), key=_needs_steps))
    others = tuple(part for part, flag in zip(parts, is_own, strict=True) if not flag)
    return ((*own, All(others)), ()) if others and stands_alone(others, ()) else (own, others)


def _is_check(relation: Relation, branch: Branch, wanted: Names) -> bool:
    """Whether it only strikes rows out, by what the branch has already. That is best done before any join."""
    is_ready = names_used(relation) <= branch.named.keys() and wanted.isdisjoint(names_given(relation))
    return is_ready and not _needs_steps(relation)


def _conjuncts(relation: Relation | None) -> Iterator[Relation]:
    if isinstance(relation, All):
        for part in relation.parts:
            yield from _conjuncts(part)
    elif relation:
        yield relation


def _needs_steps(relation: Relation | None) -> bool:
    """Whether it takes a join. Plain links do not, nor do comparisons of nodes that are there already."""
    for link in links_of(relation):
        is_comparison = link.target.same_as and not link.via and not _needs_steps(link.target.relations)
        gives_names = relation and not names_used(relation).isdisjoint(names_given(link))
        if gives_names or not (is_comparison or _is_plain(link)):
            return True
    return False


def _must_go_down(relation: Relation | None) -> bool:
    match relation:
        case Link():
            return goes_down(relation.operator) and not relation.backwards
        case All(parts):
            return any(map(_must_go_down, parts))
        case Either(parts):
            return all(map(_must_go_down, parts))
    return False
