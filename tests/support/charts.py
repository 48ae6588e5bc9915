"""The accepted items of a real forest profile, in a shape that is easy to rewrite, and the way back to files.

A pack is a tuple of the ways to build one node. A tree is a forest whose packs each hold one way, so whatever rewrites
a forest rewrites its accepted tree too.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NamedTuple

from delphin import tsdb

from tbstore.candidates.chains import tree_hash
from tbstore.formats.tsdb.derivation import read_derivation
from tbstore.formats.tsdb.tokens import Leaf, form_of, tokens_of_leaves

TOKEN, ENTRY, LEXICAL_RULE, RULE, ROOT = range(5)


@dataclass(frozen=True, eq=False)
class Way:
    label: str
    kind: int
    start: int
    end: int
    daughters: tuple = ()  # of packs


class Word(NamedTuple):
    form: str
    first: int
    last: int


class Item(NamedTuple):
    key: int
    text: str
    words: tuple
    forest: tuple
    tree: Way
    decisions: dict  # span -> the chain that the person said yes to, as first written


def nodes(tree):
    yield tree
    for (daughter,) in tree.daughters:
        yield from nodes(daughter)


def hash_of(tree):
    return tree_hash(list(nodes(tree)))


def holds(pack, tree):
    """Whether the tree is among those of the pack."""
    return any(
        (way.label.lower(), way.start, way.end) == (tree.label.lower(), tree.start, tree.end)
        and len(way.daughters) == len(tree.daughters)
        and all(holds(below, daughter) for below, (daughter,) in zip(way.daughters, tree.daughters, strict=True))
        for way in pack
    )


def read_items(path):
    profile = tsdb.Database(path)
    texts = dict(profile.select_from("item", ["i-id", "i-input"], cast=True))
    keys = dict(profile.select_from("parse", ["parse-id", "i-id"], cast=True))
    results = {row[:2]: row[2] for row in profile.select_from("result", ["parse-id", "result-id", "derivation"], True)}
    edges, decisions = defaultdict(dict), defaultdict(dict)
    columns = ["parse-id", "e-id", "e-label", "e-type", "e-start", "e-end", "e-status", "e-daughters", "e-alternates"]
    for parse, key, *edge in profile.select_from("edge", columns, cast=True):
        edges[parse][key] = edge
    columns = ["parse-id", "d-state", "d-type", "d-key", "d-start", "d-end"]
    for parse, state, kind, chain, *span in profile.select_from("decision", columns, cast=True):
        assert (state, kind) == (1, 7), "only FFTB's yes to a chain can be rewritten"
        decisions[parse][tuple(span)] = chain.lower()
    items = []
    for parse, result in profile.select_from("preference", ["parse-id", "result-id"], cast=True):
        text, chart = texts[keys[parse]], edges[parse]
        tree = _tree(results[parse, result], {edge[0].lower(): edge[1] for edge in chart.values()})
        items.append(Item(keys[parse], text, _words(chart, text), _forest(chart), tree, decisions[parse]))
    return items


def _words(chart, text):
    structures = {(start, end): label for label, kind, start, end, *_ in chart.values() if kind == TOKEN}
    assert sorted(structures) == [(i, i + 1) for i in range(len(structures))], "the tokens must be no lattice"
    leaves = [Leaf(*span, form_of(structure), [structure]) for span, structure in sorted(structures.items())]
    return tuple(Word(token.form, token.char_start, token.char_end) for token in tokens_of_leaves(leaves, text)[0])


def _forest(chart):
    def ids(field):
        return [key for key in map(int, (field or "").strip("()").split()) if chart[key][4] & 1]

    @cache
    def pack(key):
        label, kind, start, end, _, daughters, alternates = chart[key]
        own = Way(label, kind, start, end, () if kind == ENTRY else tuple(map(pack, ids(daughters))))
        return (own, *(way for alternate in ids(alternates) for way in pack(alternate)))

    marked = [key for edge in chart.values() if edge[1] == ROOT and edge[4] & 1 for key in ids(edge[5])]
    return tuple(dict.fromkeys(way for key in marked for way in pack(key)))


def _tree(derivation, kinds):
    flat = read_derivation(tsdb.escape(derivation), "", {}).nodes

    def way(number):
        node = flat[number]
        daughters = tuple((way(i),) for i, other in enumerate(flat) if other.parent == number)
        return Way(node.label, kinds[node.label.lower()], node.start, node.end, daughters)

    return way(0)


def chain_over(tree, span, types):
    """The key of FFTB's decision for the tree's chain over the span."""
    chain = [node for node in nodes(tree) if (node.start, node.end) == span]
    names = (node.label.lower() if node.daughters else types.get(node.label.lower(), "some_le") for node in chain)
    return "@".join(names)


def write_items(path, schema, items, types=None, stem=None):
    """With the `types` of the entries, the profile is treebanked. Without, it is fresh from the parser.

    With a function that gives each word's `stem`, it is as the LKB writes it: no forests, and stems at the leaves.
    """
    tables = defaultdict(list)
    for item in items:
        parse = {"parse-id": item.key}
        tables["item"].append({"i-id": item.key, "i-input": item.text, "i-wf": 1})
        tables["parse"].append(parse | {"i-id": item.key, "readings": 0 if types is None else 1})
        tables["edge"] += [parse | edge for edge in _edges(item) if not stem]
        if types is not None:
            tables["result"].append(parse | {"result-id": 0, "derivation": _derivation(item.tree, item.words, stem)})
            tables["preference"].append(parse | {"t-version": 1, "result-id": 0})
            tables["tree"].append(parse | {"t-version": 1, "t-active": 1, "t-author": "a"})
            for span in item.decisions:
                yes = {"t-version": -1, "d-state": 1, "d-type": 7, "d-key": chain_over(item.tree, span, types)}
                tables["decision"].append(parse | yes | {"d-start": span[0], "d-end": span[1]})
    path.mkdir(parents=True)
    tsdb.write_schema(path, schema)
    for name, rows in tables.items():
        lines = ("@".join(tsdb.escape(str(row.get(field.name, ""))) for field in schema[name]) for row in rows)
        (path / name).write_text("".join(line + "\n" for line in lines), "utf-8")


def _quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _structure(word):
    return f'token [ +FORM {_quoted(word.form)} +FROM "{word.first}" +TO "{word.last}" ]'


def _derivation(way, words, stem):
    below = " ".join(_derivation(daughter, words, stem) for (daughter,) in way.daughters)
    if not below and stem:
        below = f"({_quoted(' '.join(stem(word.form) for word in words[way.start : way.end]))} {way.start} {way.end})"
    elif not below:
        own = words[way.start : way.end]
        tokens = " ".join(f"0 {_quoted(_structure(word))}" for word in own)
        below = f"({_quoted(' '.join(word.form for word in own))} {tokens})"
    return f"(0 {way.label} 0 {way.start} {way.end} {below})"


def _edges(item):
    rows, numbers = [], count(1)

    def add(way, daughters=(), alternates=()):
        row = {"e-id": next(numbers), "e-label": way.label, "e-type": way.kind, "e-status": int(way.kind != TOKEN)}
        row |= {"e-start": way.start, "e-end": way.end}
        for column, keys in (("e-daughters", daughters), ("e-alternates", alternates)):
            row[column] = f"({' '.join(map(str, keys))})" if keys else ""
        rows.append(row)
        return row["e-id"]

    @cache
    def edge(pack):
        way, *others = pack
        daughters = [edge(below) for below in way.daughters] or tokens[way.start : way.end]
        return add(way, daughters, [edge((other,)) for other in others])

    tokens = [add(Way(_structure(word), TOKEN, i, i + 1)) for i, word in enumerate(item.words)]
    add(Way("root", ROOT, 0, len(tokens)), [edge(item.forest)])
    return rows
