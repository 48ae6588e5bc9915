"""LFG candidates the plain way, one unpacked analysis at a time, and a writer of small exports.

The plain routine shares only the term reader and the token lattice with the package. It uses no bit vectors on the way.
"""

import re
from collections import Counter, defaultdict
from itertools import count

from tbstore.candidates.lfg.tree import Tree
from tbstore.formats.reader import Record
from tbstore.formats.xle import READER
from tbstore.formats.xle.choices import Space
from tbstore.formats.xle.facts import read_facts
from tbstore.formats.xle.terms import Export
from tbstore.formats.xle.tokens import place_tokens

INTERNAL = re.compile(r"CHECK$|_|<|.*::$|(LEFT|RIGHT)_(SISTER|DAUGHTER)$|MOTHER$")


def read(source):
    return READER.read(Record("f.pl", 1, "f", source))


def packed_candidates(sentence):
    """In the shape that `plain_candidates` gives."""
    return {c[:5]: (c.tier, c.context) for c in sentence.choices.candidates if c.kind != "choice"}


def left_by_log(sentence):
    """The numbers of the analyses that the imported decisions leave."""
    contexts = {c[:5]: c.context for c in sentence.choices.candidates}
    decisions = [(contexts[e.kind, e.pattern, e.start, e.end, e.target], e.value) for e in sentence.log if e.kind]
    return [i + 1 for i in range(sentence.n_analyses) if all(c >> i & 1 == value for c, value in decisions)]


def plain_candidates(source):
    """{(kind, pattern, start, end, target): (tier, context)}"""
    merged = {}
    for i, analysis in enumerate(plain_analyses(source)):
        for key, tier in analysis.candidates():
            known_tier, context = merged.get(key, (tier, 0))
            merged[key] = min(tier, known_tier), context | 1 << i
    return merged


def plain_analyses(source):
    export = Export(Record("f.pl", 1, None, source))
    lattice = place_tokens(Tree(read_facts(export, Space(export), [])), export.text)
    tokens = {surface.id: token for surface, token in lattice.items()}
    for true in solutions(export):
        facts = defaultdict(list)
        for _, context, (name, *arguments) in export.constraints + export.c_structure:
            if holds(context, true):
                facts[name].append(arguments)
        yield PlainAnalysis(facts, tokens)


def solutions(export):
    """Each as the set of the names that are true in it."""
    found = [set()]
    for _, names, context in export.choices:
        found = [s for old in found for s in ([old | {n} for n in names] if holds(context, old) else [old])]
    for true in found:
        for kind, name, context in export.equivalences:
            if kind == "define" and holds(context, true):
                true.add(name)
    return found


def holds(context, true):
    if not isinstance(context, tuple):
        return context == 1 or context in true
    parts = (holds(part, true) for part in context[1:])
    return any(parts) if context[0] == "or" else all(parts) if context[0] == "and" else not next(parts)


class PlainAnalysis:
    def __init__(self, facts, tokens):
        self.facts = facts
        self.subtrees = {node: rest for node, *rest in facts["subtree"]}
        self.terminals = {node: (text, tokens[ids[0]]) for node, text, ids in facts["terminal"]}
        used = {daughter for _, left, right in self.subtrees.values() for daughter in (left, right)}
        self.roots = [node for node in self.subtrees if node not in used]
        self.unify()
        self.name_structures()

    def candidates(self):
        for root in self.roots:
            yield from self.phrases(root)
        yield from self.paths()

    def daughters(self, node):
        _, left, right = self.subtrees[node]
        return ([] if left == "-" else self.daughters(left)) + [right]

    def leaves(self, node):
        if node in self.terminals:
            return [self.terminals[node]]
        return [leaf for daughter in self.daughters(node) for leaf in self.leaves(daughter)]

    def label(self, node):
        return self.subtrees[node][0] if node in self.subtrees else f"'{self.terminals[node][0]}'"

    def span(self, node):
        leaves = self.leaves(node)
        return leaves[0][1].start, leaves[-1][1].end

    def words(self, node):
        return " ".join(token.form for token in dict.fromkeys(token for _, token in self.leaves(node)))

    def phrases(self, node):
        label, daughters, span = self.label(node), self.daughters(node), self.span(node)
        if "_BASE" in self.label(daughters[-1]) and "_BASE" not in self.label(daughters[0]):
            yield ("morphological", self.words(node) + self.leaves(daughters.pop())[0][0], *span, None), 0
        if daughters[0] in self.terminals:
            yield ("lexical", f"{self.label(daughters[0])}: {label}", *span, None), 0
        elif "_BASE" in self.label(daughters[0]):
            stem, *tags = (text for text, _ in self.leaves(node))
            yield ("lexical", f"'{self.words(node)}': {label}", *span, None), 0
            yield ("morphological", stem + "".join("+" * tag[0].isalnum() + tag for tag in tags), *span, None), 0
        else:
            second = self.span(daughters[1])[0] if daughters[1:] else None
            yield ("rule", f"{label} -> {' '.join(map(self.label, daughters))}", *span, second), 1
            if daughters[1:]:
                yield ("constituent", " || ".join(map(self.words, daughters)), *span, None), 1
            for daughter in daughters:
                yield from self.phrases(daughter)

    def find(self, variable):
        while variable in self.merged:
            variable = self.merged[variable]
        return variable

    def union(self, one, other):
        one, other = sorted((self.find(one), self.find(other)))
        if one != other:
            self.merged[other] = one
        return one != other

    def unify(self):
        self.merged, constants, fresh = {}, {}, count(10**6)

        def variable(term):
            if isinstance(term, tuple) and term[0] == "var":
                return term[1]
            constants[number := next(fresh)] = term
            return number

        attributes = []
        for left, right in self.facts["eq"]:
            if left[0] == "var":
                self.union(left[1], variable(right))
            else:
                attributes.append((left[1][1], left[2], variable(right)))
        changed = True
        while changed:
            seen = {}
            changed = sum(self.union(seen.setdefault((self.find(s), a), t), t) for s, a, t in attributes)
        others = [(whole[1], ">", variable(member)) for member, whole in self.facts["in_set"]]
        others += [(one[1], "<subsumes>", variable(other)) for one, other in self.facts["subsume"]]
        others += [(one[1], "<scopes>", variable(other)) for one, other in self.facts["scopes"]]
        self.values = {self.find(number): term for number, term in constants.items()}
        self.edges = defaultdict(set)
        for source, label, target in attributes + others:
            self.edges[self.find(source)].add((label, self.find(target)))

    def name_structures(self):
        """Gives `names`, each (text, span, tier), and `steps`, which are the edges that paths follow."""
        origins = {semform: node for semform, node, *_ in self.facts["semform_data"]}
        self.names, self.steps = defaultdict(set), defaultdict(set, {s: set(e) for s, e in self.edges.items()})
        for attribute, tier in (("PRED", 1), ("relation", 2)):
            for structure, edges in self.edges.items():
                target = dict(edges).get(attribute)
                semform = self.values.get(target)
                if not isinstance(semform, tuple) or structure in self.names:
                    continue
                nodes = [node for node, (_, v) in self.facts["phi"] if self.find(v) == structure]
                nodes = [origins[semform[2]]] if semform[2] in origins else nodes
                span = min((self.leaves(node)[0][1][:2] for node in nodes), default=None)
                self.names[structure].add((show_value(semform), span, tier))
                self.steps[structure].remove((attribute, target))
                for i, argument in enumerate(semform[3] + semform[4], 1):
                    if argument != "NULL" and ({1: "SUBJ", 2: "OBJ"}.get(i), self.find(argument[1])) not in edges:
                        self.steps[structure].add((f"<{i}>", self.find(argument[1])))
        keys = {s: (text, span and span[0], tier) for s, ((text, span, tier),) in self.names.items()}
        counts = Counter(keys.values())
        self.predicates, self.twins = set(keys), {s for s, key in keys.items() if counts[key] > 1}
        for node, (_, variable) in self.facts["cproj"]:
            if self.find(variable) not in self.predicates:
                self.names[self.find(variable)].add((self.label(node), self.span(node), 2))

    def paths(self):
        found, reached, arrivals = [], set(), defaultdict(set)

        def add(pattern, span, target, tier):
            found.append((("f-structure", pattern, *(span or (0, 0)), target[0] if target else None), tier))

        def walk(visited, text, span, tier_so_far, after_attribute):
            reached.add(visited[-1])
            for label, target in self.steps[visited[-1]]:
                exact = f"{text} {label}".strip()
                path = text if label == ">" and after_attribute else exact
                tier = 2 if INTERNAL.match(label) or target in visited else tier_so_far
                onwards = target not in visited and not label.startswith("<")
                if target in self.values:
                    add(f"{path} {show_value(self.values[target])}", span, None, tier)
                elif not self.names.get(target):
                    arrivals[target].add((tier, len(visited), exact, span or ()))
                    if onwards:
                        walk([*visited, target], path, span, tier, label != ">")
                for name, other, other_tier in self.names.get(target, ()):
                    add(f"{path} {name}", span, other, max(tier, other_tier))
                    if target in self.twins:
                        arrivals[target].add((tier, len(visited), f"{path} {name}", span or ()))
                        if onwards:
                            walk([*visited, target], f"{path} {name}", span, 2, False)

        self.steps["top"] = {("", 0)}
        entered = {target for steps in self.steps.values() for label, target in steps if not label.startswith("<")}
        walk(["top"], "_TOP", None, 1, False)
        for structure, names in self.names.items():
            for name, span, tier in names:
                walk([structure], name, span, tier, False)
                if structure in self.predicates - entered:
                    add(name, span, None, 2)
        for excluded in (entered, ()):
            lost = [s for s, steps in self.steps.items() if steps and s not in reached and s not in excluded]
            self.names.update({structure: {("_", None, 2)} for structure in lost})
            for structure in lost:
                walk([structure], "_", None, 2, False)
        for (*_, plainest, target), *rest in map(sorted, arrivals.values()):
            for *_, text, span in rest:
                add(f"{text} = {plainest}", span, target, 2)
        return found

    def identity(self):
        """Equal for analyses with the same tree and the same graph, whatever their nodes and variables are called."""

        def tree(node):
            if node in self.terminals:
                return self.terminals[node]
            return self.label(node), tuple(map(tree, self.daughters(node)))

        arcs = {(s, label, t) for edges in (self.edges, self.steps) for s in edges for label, t in edges[s]}
        arcs = [(s, label, t) for s, label, t in arcs if t in self.values or self.edges.get(t)]
        # Each structure is coloured by its own and then its neighbours' colours. Atoms have no identity to share.
        colours = {
            v: hash((v == 0, v in self.values and show_value(self.values[v]), frozenset(self.names.get(v, ()))))
            for source, _, target in arcs
            for v in (source, target)
        }
        for _ in range(6):
            around = defaultdict(list)
            for source, label, target in arcs:
                around[source].append((0, label, colours[target]))
                if target not in self.values:
                    around[target].append((1, label, colours[source]))
            colours = {v: hash((colour, *sorted(around[v]))) for v, colour in colours.items()}
        return tuple(map(tree, self.roots)), tuple(sorted(colours[v] for v in colours if v not in self.values))


def show_value(value):
    if not isinstance(value, tuple):
        return str(value)
    inside, outside = (",".join("NULL" if a == "NULL" else "[]" for a in part) for part in value[3:])
    return f"'{value[1]}<{inside}>{outside or 'NULL'}'" if inside or outside else f"'{value[1]}'"


def quote(text):
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def export(text, choices=(), equivalences=(), facts=(), trees=None, tokens=None, statistics="1 solutions", root="ROOT"):
    """The text of an export.

    `facts` are (context, fact). `trees` maps contexts to bracketed trees, whose leaves are the numbers of tokens, with
    any stem and tags after a colon. Token i introduces the semantic form i. `tokens` are (form, from, to).
    """
    tokens = tokens or [(word[0], word.start() + 1, word.end() + 1) for word in re.finditer(r"\w+|\S", text)]
    nodes, lines = count(100), []

    def build(parts, context):
        """Consumes one tree, after its opening bracket."""
        label, daughters = next(parts), []
        while (part := next(parts)) != ")":
            daughters += [build(parts, context)] if part == "(" else leaf(part, context)
        return rule(label, daughters, context)

    def rule(label, daughters, context):
        node = "-"
        for daughter in daughters:
            left, node = node, next(nodes)
            lines.append((context, f"subtree({node},{quote(label)},{left},{daughter})"))
        return node

    def leaf(part, context):
        token, _, morphemes = part.partition(":")
        form, start, end = tokens[int(token)]
        ids = {next(nodes): piece for piece in re.findall(r"\+?[^+]+", morphemes) or [form]}
        lines.extend((context, f"terminal({node},{quote(piece)},[{token}])") for node, piece in ids.items())
        lines.append((context, f"semform_data({token},{min(ids)},{start},{end})"))
        lines.append((context, f"surfaceform({token},{quote(form)},{start},{end})"))
        return [rule("X_BASE", [node], context) for node in ids] if morphemes else list(ids)

    for context, tree in (trees or {}).items():
        build(iter(re.findall(r"[()]|[^\s()]+", tree)[1:]), context)
    lists = {
        "Properties": [f"'statistics'('{statistics}')", f"'rootcategory'('{root}')"],
        "Choices": choices,
        "Equivalences": equivalences,
        "Constraints": [f"cf({context},{fact})" for context, fact in facts],
        "C-Structure": [f"cf({context},{fact})" for context, fact in lines],
    }
    parts = [f"\t% {name}:\n\t[\n\t" + ",\n\t".join(items) + "\n\t]" for name, items in lists.items()]
    return f"fstructure({quote(text)},\n" + ",\n".join(parts) + ").\n"


def attr(variable, name, value, context=1):
    """A fact for `export`. A number is a variable."""
    value = f"var({value})" if isinstance(value, int) else value if value.startswith("semform(") else quote(value)
    return context, f"eq(attr(var({variable}),'{name}'),{value})"


def pred(variable, name, token, arguments=(), context=1):
    return attr(variable, "PRED", f"semform('{name}',{token},[{','.join(f'var({a})' for a in arguments)}],[])", context)
