"""Turn items into the rows of a profile, in the shape that ACE and FFTB give them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from pathlib import Path

from tbstore.demo.records import TOKEN, Annotation, Item, Tree, offsets
from tbstore.demo.tables import Row, write_tables

_PARSED = "1-3-2024 12:00:00"


def write_profile(folder: Path, items: Sequence[Item], grammar: str = "made up") -> None:
    """Write the items as one profile. Each item's key is its `i-id` and its `parse-id`."""
    tables: dict[str, list[Row]] = defaultdict(list)
    run = {"run-id": 1, "application": "tbstore demo", "grammar": grammar, "start": _PARSED, "end": _PARSED}
    tables["run"].append({**run, "protocol": 2, "items": len(items), "status": "complete"})
    for item in items:
        words = item.forest.words
        text = {"i-input": " ".join(words), "i-wf": int(item.grammatical), "i-length": len(words)}
        tables["item"].append({"i-id": item.key, "i-origin": "made up", **text})
        for table, row in _rows(item):
            tables[table].append({"parse-id": item.key, **row})
    write_tables(folder, tables)


def derivation(tree: Tree) -> str:
    """A tree as a derivation with token structures. Node ids are all 0, as FFTB writes them."""
    words = list(tree.words())
    structures = _structures(words)

    def node(tree: Tree) -> str:
        if tree.subtrees:
            inside = " ".join(map(node, tree.subtrees))
        else:
            tokens = " ".join(f"{i + 1} {_quoted(structures[i])}" for i in range(tree.start, tree.end))
            inside = f"({_quoted(' '.join(tree.words()))} {tokens})"
        return f"(0 {tree.label} 0.000000 {tree.start} {tree.end} {inside})"

    return node(tree)


def _rows(item: Item) -> Iterator[tuple[str, Row]]:
    words, edges = item.forest
    tokens = " ".join(
        f'({i + 1}, {i}, {i + 1}, <{first}:{last}>, 1, {_quoted(words[i])}, 0, "null")'
        for i, (first, last) in enumerate(offsets(words))
    )
    lattice = {"ninputs": len(words), "p-input": tokens, "ntokens": len(words), "p-tokens": tokens}
    # ACE leaves `readings` at 0 beside a forest, which it never unpacks.
    readings = 0 if edges else len(item.results)
    yield "parse", {"run-id": 1, "i-id": item.key, "readings": readings, "date": _PARSED, **lattice}

    structures = _structures(words)
    for edge in edges.values():
        row = {
            "e-id": edge.id,
            "e-label": structures[edge.start] if edge.type == TOKEN else edge.label,
            "e-type": edge.type,
            "e-status": edge.status,
            "e-start": edge.start,
            "e-end": edge.end,
            "e-daughters": _ids(edge.daughters),
            "e-alternates": _ids(edge.alternates),
        }
        yield "edge", row
    for i, tree in enumerate(item.results):
        yield "result", {"result-id": i, "derivation": derivation(tree), "mrs": item.mrss[i] if item.mrss else ""}
    if item.annotation:
        yield from _annotation_rows(item.annotation, item.results)


def _annotation_rows(work: Annotation, results: Sequence[Tree]) -> Iterator[tuple[str, Row]]:
    active = len(work.chosen) if work.active is None else work.active
    times = {"t-start": _date(work.began), "t-end": _date(work.began + timedelta(seconds=work.seconds))}
    yield "tree", {"t-version": 1, "t-active": active, "t-author": work.author, "t-comment": work.comment, **times}
    for state, d_type, key, start, end in work.decisions:
        # FFTB gives every decision version -1 and one constant date.
        row = {"d-state": state, "d-type": d_type, "d-key": key, "d-start": start, "d-end": end}
        yield "decision", {"t-version": -1, "d-date": _PARSED, **row}
    for tree in work.chosen:
        yield "preference", {"t-version": 1, "result-id": results.index(tree)}


def _structures(words: Sequence[str]) -> list[str]:
    return [
        f'token [ +FORM {_quoted(word)} +FROM "{first}" +TO "{last}" ]'
        for word, (first, last) in zip(words, offsets(words), strict=True)
    ]


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _ids(ids: Sequence[int]) -> str:
    return f"({' '.join(map(str, ids))})" if ids else ""


def _date(time: datetime) -> str:
    return time.strftime("%d-%m-%Y %H:%M:%S")
