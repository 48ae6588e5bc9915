"""Forests that are closed a batch at a time equal those of the plain way, and have the candidates of the macros."""

from random import Random

import pytest
from support.decoding import decoded
from support.forests import lexicon, random_forest
from support.plain_closing import ChartEdge, close_forest
from support.profiles import write_forest_profile, write_grammar
from support.stores import rows

import tbstore
from tbstore.candidates.chains import chain_hash
from tbstore.candidates.unpack import Unpacker
from tbstore.demo.records import CONNECTED, ENTRY, ROOT, RULE, TOKEN, Edge, Forest

KNOWN = {entry: name for entry, name in lexicon.items() if entry.endswith(("n1", "v1"))}
CANDIDATE = """sentence_id, id, kind, pattern, token_start, token_end, target, anchor, target_anchor, words, on_word,
    asked, folded, tier, n_analyses::VARCHAR"""
BY_MACROS = """
    WITH edges AS MATERIALIZED (SELECT sentence_id AS constraint_set, * FROM _edges),
    held AS (SELECT chain AS holder, * FROM _chains),
    properties AS (
        SELECT p.*, t.n_trees
        FROM _chain_properties('held') AS p
        JOIN _chain_trees('edges') AS t ON t.sentence_id = p.sentence_id AND t.chain = p.holder
    )
    SELECT {}, list_sort(holders) FROM _merge_properties('properties') ORDER BY sentence_id, id"""
STORED = """
    WITH held AS (SELECT sentence_id, chain, unnest(candidates) AS id FROM _chains)
    SELECT {}, list(chain ORDER BY chain) FROM _candidates JOIN held USING (sentence_id, id)
    GROUP BY ALL ORDER BY sentence_id, id"""


def flat_forest(rng, n_words, n_entries):
    """Rules that each take all the words, and so share their later daughters. Capitals are there to be folded."""
    edges = [Edge(i + 1, "go", TOKEN, 0, i, i + 1) for i in range(n_words)]

    def add(label, kind, start, end, daughters, alternates=()):
        edges.append(Edge(len(edges) + 1, label, kind, CONNECTED, start, end, tuple(daughters), tuple(alternates)))
        return len(edges)

    def word(i):
        others = [add(rng.choice(["go_n1", "Go_V1", "İ_p1"]), ENTRY, i, i + 1, [i + 1]) for _ in range(n_entries - 1)]
        return add("go_n2", ENTRY, i, i + 1, [i + 1], others)

    words = [(word(i), word(i)) for i in range(n_words)]
    for label in ("Flat", "ΛΟΓΟΣ", "flat"):
        daughters = [pair[rng.random() < 0.2] for pair in words]
        add("root", ROOT, 0, n_words, [add(label, RULE, 0, n_words, daughters)])
    return Forest(("go",) * n_words, {edge.id: edge for edge in edges})


def plainly_closed(forest):
    live = {key: edge for key, edge in forest.edges.items() if edge.status & CONNECTED and edge.type != TOKEN}
    chart = {}
    for key, edge in live.items():
        own = ChartEdge(edge.label, edge.start, edge.end, edge.daughters, [a for a in edge.alternates if a in live])
        if edge.type == ENTRY:
            word = " ".join(forest.words[edge.start : edge.end])
            own = own._replace(daughters=(), word=word, type=KNOWN.get(edge.label.lower()))
        chart[key] = own
    packed = {key for edge in chart.values() for key in edge.alternates}
    marked = dict.fromkeys(edge.daughters[0] for edge in live.values() if edge.type == ROOT)
    return close_forest(chart, [key for key in marked if key not in packed])


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    """The second profile has counts past 64 bits, which makes its whole batch count in another way."""
    rng, folder = Random(16), tmp_path_factory.mktemp("forests")
    small = [random_forest(rng, 1 + i % 8) for i in range(80)] + [flat_forest(rng, n, 2) for n in (3, 4, 5, 6)]
    large = [random_forest(rng), flat_forest(rng, 30, 6), random_forest(rng)]
    profiles = [write_forest_profile(folder / name, forests) for name, forests in (("a", small), ("b", large))]
    store = tbstore.open(folder / "store.duckdb", create=True)
    store.import_files(profiles, "1", grammar=write_grammar(folder / "grammar", KNOWN))
    return store, [plainly_closed(forest) for forest in small + large]


def test_edges_and_chains_are_those_of_the_plain_way(imported):
    store, closed = imported
    ids, counts = zip(*rows(store, "SELECT sentence_id, n_analyses::VARCHAR FROM _sentences ORDER BY 1"), strict=True)
    assert list(counts) == [str(n) for _, n in closed]
    assert max(n for _, n in closed) > 1 << 64
    forests = {id: forest for id, (forest, _) in zip(ids, closed, strict=True)}
    assert rows(store, "FROM _edges") == [(id, *edge) for id, forest in forests.items() for edge in forest.edges]
    assert rows(store, "SELECT * EXCLUDE (candidates) FROM _chains") == [
        (id, i, start, end, list(splits), list(labels), word, type, chain_hash(start, end, labels) if labels else 0)
        for id, forest in forests.items()
        for i, (start, end, splits, labels, word, type) in enumerate(forest.chains)
    ]
    firsts = [(Unpacker(forest).analysis(0).hash,) for forest in forests.values()]
    assert rows(store, "SELECT analysis_hash FROM _analyses ORDER BY sentence_id") == firsts


def test_candidates_are_those_of_the_macros(imported):
    store, _ = imported
    stored = rows(store, STORED.format(CANDIDATE))
    assert stored == rows(store, BY_MACROS.format(CANDIDATE))
    assert rows(store, "SELECT count(*) FROM _candidates") == [(len(stored),)]
    assert rows(store, "SELECT bool_and(candidates = list_sort(candidates)) FROM _chains") == [(True,)]


def test_a_forest_past_a_limit_leaves_the_others_of_its_batch_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("tbstore.candidates.forest.MAX_EDGES", 100)
    monkeypatch.setattr("tbstore.candidates.forest.MAX_CHAIN", 1)
    rng = Random(1)
    forests = [flat_forest(rng, 40, 10), flat_forest(rng, 3, 2), flat_forest(rng, 20, 6), flat_forest(rng, 1, 2)]
    sentences, _ = decoded(write_forest_profile(tmp_path / "p", forests))
    assert [sentence.error for sentence in sentences] == [
        "it has about 1e40 analyses, and counts are exact only below 1e38",
        None,
        "its forest has over 100 edges once unary chains are spelt out",
        "it has a unary chain of over 1 rules",
    ]
    assert list(sentences[1].forest.edges) == plainly_closed(forests[1])[0].edges
