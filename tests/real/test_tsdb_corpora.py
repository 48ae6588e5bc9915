"""The profiles of the real corpora, against right answers that an independent program worked out."""

import csv
from collections import Counter, defaultdict

import pytest
from delphin import derivation, tsdb
from delphin.codecs import simplemrs
from support.stores import rows

import tbstore

GRAMMARS = {
    "zhong/forest": "zhong/grammar/cmn/zhs",
    "indra/old": "indra/grammar-2014",
    "indra/new": "indra/grammar-2014",
    "indra/renumbered": "indra/grammar-2015",
}
PLAIN = ["zhong/nbest", "erg/2023", "erg/2025", "erg/singlish", "jacy"]


@pytest.fixture(scope="module")
def store(corpora, tmp_path_factory):
    store = tbstore.open(tmp_path_factory.mktemp("tsdb") / "store.duckdb", create=True)
    for name in (*GRAMMARS, *PLAIN):
        grammar = corpora / "tsdb" / GRAMMARS[name] if name in GRAMMARS else None
        store.import_files(corpora / "tsdb" / name, name, grammar=grammar)
    return store


def expected(corpora, name):
    with (corpora / "tsdb" / "expected" / name).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def test_every_profile_is_imported_whole(store, corpora):
    items = {
        str(file.parent.relative_to(corpora / "tsdb")): sum(1 for _ in tsdb.open(file.parent, "item"))
        for file in (corpora / "tsdb").rglob("relations")
    }
    assert dict(rows(store, "SELECT version || '/' || corpus, count(*) FROM sentences GROUP BY ALL")) == items


def test_numbers_of_analyses(store, corpora):
    wanted = {(row["profile"], row["key"]): int(row["n_analyses"]) for row in expected(corpora, "analyses.tsv")}
    found = rows(store, "SELECT version || '/' || corpus, key, n_analyses FROM sentences WHERE n_analyses > 0")
    profiles = {profile for profile, _ in wanted}
    assert {(profile, key): n for profile, key, n in found if profile in profiles} == wanted


def test_strict_replay(store, corpora):
    wanted = defaultdict(dict)
    for row in expected(corpora, "replay.tsv"):
        old, _, corpus = row["old"].rpartition("/")
        wanted[old, row["new"].rpartition("/")[0]][corpus, row["key"]] = (row["outcome"], int(row["n_remaining"]))
    for (old, new), outcomes in wanted.items():
        corpus_names = {corpus for corpus, _ in outcomes}
        found = {
            (row["corpus"], row["key"]): (row["outcome"], row["n_remaining"])
            for row in store.replay(old, new, strict=True, dry_run=True).to_pylist()
            if row["outcome"] not in ("rejected", "reopened") and row["corpus"] in corpus_names
        }
        assert found == outcomes, (old, new)


def test_recorded_decisions_leave_the_persons_tree(store):
    query = """SELECT r.outcome, r.n_remaining, r.suggestion = a.analysis_hash
               FROM replay($v, $v, strict := true) AS r JOIN accepted AS a USING (sentence_id, annotator)"""
    found = [row for version in ("zhong/forest", "indra/new") for row in rows(store, query, {"v": version})]
    assert found == [("same", 1, True)] * 146


def test_jacy_verdicts_and_decisions(store, corpora):
    for corpus in ("mrs", "tc-006"):
        profile = tsdb.Database(corpora / "tsdb" / "jacy" / corpus)
        states = {
            parse_id: ("accepted" if int(active) else "rejected", int(active))
            for parse_id, active in profile.select_from("tree", ["parse-id", "t-active"])
            if int(active) >= 0
        }
        mine = "JOIN sentences USING (sentence_id) WHERE version = 'jacy' AND corpus = ?"
        found = rows(store, f"SELECT key, verdict, n_remaining FROM annotations {mine}", [corpus])
        assert {key: (verdict, n) for key, verdict, n in found if verdict} == states
        assert rows(store, f"SELECT count(*) FROM decisions {mine}", [corpus]) == [(len(list(profile["decision"])),)]


def test_jacy_item_partly_resolved_in_its_third_version(store):
    query = """SELECT a.source_key, v.tree_version, v.confidence, v.made_at::VARCHAR, v.annotator
               FROM verdicts AS v JOIN sentences USING (sentence_id) JOIN analyses AS a USING (sentence_id)
               WHERE version = 'jacy' AND key = '109044' AND a.analysis IN v.analyses ORDER BY ALL"""
    assert rows(store, query) == [(key, 3, 3, "2009-06-09 13:38:00", "kuribayashi") for key in ("15", "25")]


def test_jacy_decisions_of_every_type_keep_the_accepted_trees(store):
    report = store.replay("jacy", "jacy", dry_run=True).to_pylist()
    assert Counter(row["outcome"] for row in report) == {
        "same": 1031,
        "rejected": 201,
    }


def test_token_offsets_point_at_the_tokens(store):
    query = """SELECT avg((text[char_start + 1:char_end] = form)::INTEGER)
               FROM tokens JOIN sentences USING (sentence_id) WHERE version = ?"""
    for version in ("jacy", "zhong/forest", "indra/new"):
        assert rows(store, query, [version])[0][0] > 0.999, version


@pytest.mark.parametrize(("version", "corpus"), [("erg/2025", "hike"), ("jacy", "mrs"), ("jacy", "tc-006")])
def test_trees_and_semantics_equal_pydelphins(store, corpora, version, corpus):
    nodes, predicates, arguments = Counter(), Counter(), Counter()
    profile = tsdb.Database(corpora / "tsdb" / version / corpus)
    for key, tree, mrs in profile.select_from("result", ["parse-id", "derivation", "mrs"]):
        top = derivation.from_string(tree)
        nodes.update((key, n.entity, n.start, n.end) for n in top.internals() + top.preterminals() if not n.is_root())
        for ep in simplemrs.decode(mrs).rels if mrs else ():
            predicates[key, ep.predicate, ep.carg] += 1
            arguments.update((key, ep.predicate, *a) for a in ep.args.items() if a[0] not in ("ARG0", "CARG"))

    def stored(columns, view):
        query = f"SELECT key, {columns} FROM {view} JOIN sentences USING (sentence_id) WHERE version = ? AND corpus = ?"
        return Counter(rows(store, query, [version, corpus]))

    assert stored("label, token_start, token_end", "nodes") == nodes
    assert stored("label, constant", "predicates") == predicates
    assert stored("head_label, relation, value", "dependencies") == arguments


def test_every_mrs_of_the_erg_is_read(store):
    query = """SELECT count(*) FROM analyses JOIN sentences USING (sentence_id)
               ANTI JOIN predicates USING (sentence_id, analysis) WHERE version LIKE 'erg/20%'"""
    assert rows(store, query) == [(0,)]


def test_profiles_with_only_items_and_parses(corpora, tmp_path):
    store = tbstore.open(tmp_path / "store.duckdb", create=True)
    store.import_files(corpora / "mining" / "jacy", "jacy")
    statuses = rows(store, "SELECT status, count(*) FROM sentences GROUP BY ALL")
    assert dict(statuses) == {"parsed": 7399, "failed": 1408, "error": 193}
