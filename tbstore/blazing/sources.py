"""Markup from outside the version, placed in its sentences by their letters."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import pyarrow as pa

from tbstore.blazing.letters import Span, letters, letters_before
from tbstore.blazing.questions import Tags
from tbstore.errors import NotFoundError
from tbstore.formats.tagged import TaggedWord
from tbstore.store.database import Database
from tbstore.store.sentences import check_version

_PREFIX = 4  # letters by which a sentence is looked up in running text


class Markup(NamedTuple):
    """What all the analyses that stand for a sentence agree on."""

    tags: set[tuple[Span, str]]
    brackets: set[tuple[Span, str]]
    arcs: set[tuple[Span, Span | None, str]]  # dependent, head (None for a root) and relation


def tags_of_file(tagged: Sequence[Sequence[TaggedWord]], texts: Mapping[int, str]) -> Tags:
    """Repeated sentences are paired in order. A file without boundaries is searched as running text."""
    wanted = {id: kept for id, text in texts.items() if (kept := letters(text))}
    if len(tagged) == 1:
        return dict(_in_running_text(tagged[0], wanted))
    queues: defaultdict[str, deque[Sequence[TaggedWord]]] = defaultdict(deque)
    for sentence in tagged:
        queues["".join(letters(word.form) for word in sentence)].append(sentence)
    found = {}
    for id, text in wanted.items():
        if queue := queues.get(text):
            found[id] = _placed(queue.popleft() if len(queue) > 1 else queue[0])
    return found


def _placed(words: Sequence[TaggedWord]) -> dict[Span, Sequence[str]]:
    ends = list(accumulate((len(letters(word.form)) for word in words), initial=0))
    return {(ends[i], ends[i + 1]): word.tags for i, word in enumerate(words) if ends[i] < ends[i + 1]}


def _in_running_text(
    words: Sequence[TaggedWord], wanted: Mapping[int, str]
) -> Iterator[tuple[int, dict[Span, Sequence[str]]]]:
    pieces = [letters(word.form) for word in words]
    whole = "".join(pieces)
    word_at = {start: i for i, start in enumerate(accumulate(map(len, pieces), initial=0))}
    starts = defaultdict(list)
    for start in word_at:
        starts[whole[start : start + _PREFIX]].append(start)
    position = 0
    for id, text in wanted.items():
        places = starts.get(text[:_PREFIX], ()) if len(text) >= _PREFIX else [position]
        fitting = [at for at in places if whole.startswith(text, at) and at + len(text) in word_at]
        if fitting:
            start = next((at for at in fitting if at >= position), fitting[0])
            position = start + len(text)
            yield id, _placed(words[word_at[start] : word_at[position]])


def markup_of_version(database: Database, version: str, source: str) -> dict[int, Markup]:
    """By the id of each ambiguous sentence of `version` that `source` has too."""
    check_version(database, source)
    matches = database.run("blaze_sources", version=version, source=source)
    if not matches:
        raise NotFoundError(f"version {source!r} has none of the ambiguous sentences of {version!r}")
    trees = sorted({(other, number) for _, other, _, numbers in matches for number in numbers or ()})
    nodes = defaultdict(list)
    if trees:
        with database.registered(source_trees=pa.table(list(zip(*trees, strict=True)), ["sentence_id", "analysis"])):
            for other, number, *node in database.run("blaze_source_nodes"):
                nodes[other, number].append(node)
    tokens = defaultdict(list)
    query = "SELECT sentence_id, char_start, char_end, tag FROM _tokens WHERE sentence_id IN (SELECT unnest(?))"
    for other, *token in database.rows(f"{query} AND tag IS NOT NULL", [[match[1] for match in matches]]):
        tokens[other].append(token)
    found = {}
    for id, other, text, numbers in matches:
        before = letters_before(text)
        each = [_markup(nodes[other, number], before) for number in numbers or [None]]
        found[id] = Markup(*(set.intersection(*sets) for sets in zip(*each, strict=True)))
        found[id].tags.update((_span(before, start, end), tag) for start, end, tag in tokens[other])
    return found


def tags_of_markup(markup: Mapping[int, Markup]) -> Tags:
    found: defaultdict[int, dict[Span, list[str]]] = defaultdict(dict)
    for id, own in markup.items():
        for place, tag in sorted(own.tags):
            found[id].setdefault(place, []).append(tag)
    return dict(found)


def _span(before: Sequence[int], start: int, end: int) -> Span:
    return before[min(start, len(before) - 1)], before[min(end, len(before) - 1)]


def _markup(nodes: Sequence[Sequence[Any]], before: Sequence[int]) -> Markup:
    found = Markup(set(), set(), set())
    places = {node: span for node, start, end, *_ in nodes if (span := _span(before, start, end))[0] < span[1]}
    for node, _, _, label, tag, type, is_word, is_phrase, arcs in nodes:
        if place := places.get(node):
            found.tags.update((place, name) for name in (label, tag, type) if is_word and name)
            found.brackets.update([(place, label)] if is_phrase else ())
            for arc in arcs:
                if arc["head"] is None or arc["head"] in places:
                    found.arcs.add((place, places.get(arc["head"]), arc["relation"]))
    return found
