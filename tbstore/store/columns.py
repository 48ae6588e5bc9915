"""Turn records into Arrow tables, one for each table of the store. This runs in the worker processes."""

from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tbstore.candidates.chains import chain_hash
from tbstore.records import Analysis, Places, Sentence, Token
from tbstore.store.tree_shape import shape_columns

_INT, _BIG, _TEXT, _FLAG, _TIME = pa.int32(), pa.int64(), pa.string(), pa.bool_(), pa.timestamp("us")
_INTS, _TEXTS = pa.list_(_INT), pa.list_(_TEXT)
_SPAN = {"token_start": _INT, "token_end": _INT}
_CHARS = {"char_start": _INT, "char_end": _INT}

# The columns that a record's fields go to, in the order of the fields.
_TOKENS = {**_SPAN, "form": _TEXT, **_CHARS, "tag": _TEXT, "lemma": _TEXT}
_ANALYSES = {"analysis_hash": _TEXT, "score": pa.float64(), "root": _TEXT, "source_key": _TEXT}
_ANALYSES |= {"source": pa.large_string(), "matrix": pa.large_string()}
_DETAILS = dict.fromkeys(("lemma", "tag", "relation", "features", "path"), _TEXT)
_DETAILS |= {"positions": _INTS, "antecedent": _INT}
_NODES = {"parent": _INT, "label": _TEXT, **_SPAN, "word": _TEXT, "type": _TEXT, "details": pa.struct(_DETAILS)}
_CHOICES = {"choice": _INT, "alternative": _TEXT, "condition": _TEXT, "context": pa.large_string()}
_CANDIDATES = {"kind": _TEXT, "pattern": _TEXT, **_SPAN, "target": _INT, "anchor": _INT, "target_anchor": _INT}
_CANDIDATES |= {"words": _TEXT, "tier": _INT, "context": pa.large_string()}
_PREDICATES = {"label": _TEXT, **_SPAN, **_CHARS, "constant": _TEXT, "features": _TEXT}
_DEPENDENCIES = {"head": _INT, "relation": _TEXT, "dependent": _INT, "value": _TEXT}
_CHAINS = {**_SPAN, "splits": _INTS, "labels": _TEXTS, "word": _TEXT, "type": _TEXT, "hash": pa.uint64()}
_EDGES = dict.fromkeys(("head", "level", "first", "second", "chain"), _INT)
_LOG = {
    **{"step": _BIG, "annotator": _TEXT, "action": _TEXT, "origin": _TEXT, "made_at": _TIME, "tree_version": _BIG},
    **{"superseded": _FLAG, "kind": _TEXT, "pattern": _TEXT, **_SPAN, "target": _INT, "value": _FLAG},
    **{"analyses": _INTS, "started_at": _TIME, "confidence": _INT, "comment": _TEXT},
}
_SENTENCES = {
    **dict.fromkeys(("key", "text", "status", "formalism", "packing", "error", "comment"), _TEXT),
    **{"n_analyses": pa.decimal128(38), "has_semantics": _FLAG, "grammatical": _FLAG, "readings": _BIG},
    **{"fingerprint": _BIG, "source": pa.large_string()},
}


class Stored(NamedTuple):
    """An analysis, and where it goes."""

    sentence_id: int
    number: int
    analysis: Analysis
    places: Places


def sentence_tables(sentences: Sequence[Sentence]) -> dict[str, pa.Table]:
    """Sentences are numbered from 0 here, and log entries and their steps too. The loader adds its offsets."""
    paths = [_path(sentence.tokens) for sentence in sentences]
    places = [_places(sentence.tokens, path) for sentence, path in zip(sentences, paths, strict=True)]
    ids = {"sentence_id": range(len(sentences))}
    own = {name: pa.array([getattr(s, name) for s in sentences], kind) for name, kind in _SENTENCES.items()}
    own |= _columns(places, {"words": _TEXTS, "char_starts": _INTS, "char_ends": _INTS})
    own |= {"sentence_id": pa.array(ids["sentence_id"], _BIG), "n_tokens": pa.array(map(len, paths), _INT)}
    own["hashes"] = pa.array([s.choices and s.choices.hashes for s in sentences], _TEXTS)

    forests = [sentence.forest for sentence in sentences]
    chains = [
        [(*c, chain_hash(c.start, c.end, c.labels) if c.labels else 0) for c in f.chains] if f else () for f in forests
    ]
    stored = [
        Stored(i, number, analysis, places[i])
        for i, sentence in enumerate(sentences)
        for number, analysis in zip(sentence.numbers or count(1), sentence.analyses, strict=False)
    ]
    return {
        "_sentences": pa.table(own),
        "_tokens": _table(paths, _TOKENS, ids),
        "_chains": _table(chains, _CHAINS, ids, numbered="chain"),
        "_edges": _table([forest.edges if forest else () for forest in forests], _EDGES, ids),
        "_choices": _table(
            [_in_bits(s.choices.alternatives, s) if s.choices else () for s in sentences], _CHOICES, ids
        ),
        "_candidates": _table(
            [_in_bits(s.choices.candidates, s) if s.choices else () for s in sentences], _CANDIDATES, ids
        ),
        "_log": _log_table(sentences),
        **analysis_tables(stored),
    }


def analysis_tables(stored: Sequence[Stored]) -> dict[str, pa.Table]:
    ids = {"sentence_id": [each.sentence_id for each in stored], "analysis": [each.number for each in stored]}
    analyses = [each.analysis for each in stored]
    nodes = _table([analysis.nodes for analysis in analyses], _NODES, ids, numbered="node").flatten()
    nodes = nodes.rename_columns([name.removeprefix("details.") for name in nodes.column_names])
    for name, column in shape_columns(nodes).items():
        nodes = nodes.append_column(name, column)
    spans = [(places, node) for _, _, analysis, places in stored for node in analysis.nodes]
    starts = [places.char_starts[node.start] if node.end > node.start else None for places, node in spans]
    ends = [places.char_ends[node.end - 1] if node.end > node.start else None for places, node in spans]
    joins = {"joins": ["predicates" if analysis.predicates else "nodes" for analysis in analyses]}
    own = [[(a.hash, a.score, a.root, a.source_key, a.source, a.matrix)] for a in analyses]
    return {
        "_analyses": _table(own, _ANALYSES, ids),
        "_nodes": nodes.append_column("char_start", pa.array(starts, _INT)).append_column(
            "char_end", pa.array(ends, _INT)
        ),
        "_predicates": _table([analysis.predicates for analysis in analyses], _PREDICATES, ids, numbered="predicate"),
        "_dependencies": _table([analysis.dependencies for analysis in analyses], _DEPENDENCIES, ids | joins),
    }


def _in_bits(records: Sequence[Sequence[Any]], sentence: Sentence) -> list[tuple[Any, ...]]:
    """With the context, which is the last field, spelt as DuckDB's bit strings are: the first analysis leftmost."""
    return [(*record[:-1], f"{record[-1]:0{sentence.n_analyses}b}"[::-1]) for record in records]


def _log_table(sentences: Sequence[Sentence]) -> pa.Table:
    table = _table([sentence.log for sentence in sentences], _LOG, {"sentence_id": range(len(sentences))})
    steps: list[int] = []
    for sentence in sentences:
        first = len(steps)
        steps += [first + entry.step for entry in sentence.log]
    table = table.drop_columns("step").append_column("step", pa.array(steps, _BIG))
    return table.append_column("entry_id", pa.array(range(len(steps)), _BIG))


def _table(
    groups: Sequence[Sequence[Sequence[Any]]],
    fields: dict[str, pa.DataType],
    keys: dict[str, Any],
    numbered: str | None = None,
) -> pa.Table:
    """A row for each record of each group, with the group's `keys`, and perhaps the record's number in its group."""
    sizes = np.array([len(group) for group in groups], np.int64)
    columns = _columns(chain.from_iterable(groups), fields)
    group_of_row = np.repeat(np.arange(len(groups)), sizes)
    for name, values in keys.items():
        columns[name] = pa.array(values, None if groups else _BIG).take(group_of_row)
    if numbered:
        columns[numbered] = pa.array(np.arange(len(group_of_row)) - (sizes.cumsum() - sizes)[group_of_row], _INT)
    return pa.table(columns)


def _columns(records: Iterable[Sequence[Any]], fields: dict[str, pa.DataType]) -> dict[str, pa.Array]:
    return dict(zip(fields, pa.array(list(records), pa.struct(fields)).flatten(), strict=True))


def _path(tokens: Sequence[Token]) -> list[Token]:
    """One way through a lattice of tokens: the one with the shortest at each step."""
    path: list[Token] = []
    for token in sorted(tokens, key=lambda token: token[:2]):
        if not path or token.start >= path[-1].end:
            path.append(token)
    return path


def _places(tokens: Sequence[Token], path: Sequence[Token]) -> Places:
    size = max((token.end for token in tokens), default=0)
    places = Places([None] * size, [None] * size, [None] * size)
    for token in (*tokens, *path):
        places.char_starts[token.start] = token.char_start
        places.char_ends[token.end - 1] = token.char_end
    for token in path:
        places.words[token.start] = token.form
    return places
