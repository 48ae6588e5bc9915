"""Replay 10,000 forests of about 2,000 edges, against a plain Python counter that takes a sentence at a time.

The forests are copies of the real treebanked ones that come nearest to that size. Both sides read the same store.
Then replay onto the same forests with their commonest rules renamed, so that every tree needs a suggestion.
"""

import gzip
import json
import shutil
from collections import Counter, defaultdict
from pathlib import Path

import duckdb

import tbstore
from benchmarks.copies import multiply
from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function

N_FORESTS = 10_000
N_EDGES = 2000
PROFILES = [CORPORA / "tsdb" / name for name in ("zhong/forest", "erg/singlish")]


def make(path: Path, n_forests: int, renamed: bool = False) -> float:
    """Returns the mean number of edges. If `renamed`, no accepted tree is in the new version."""
    store = tbstore.open(path, create=True)
    store.import_files(PROFILES, "untyped")
    # Not all these grammars are at hand. The decisions show the types that matter, and other entries get their own.
    entries = store.sql("SELECT DISTINCT pattern FROM candidates WHERE kind = 'lexical-entry'")["pattern"].to_pylist()
    typed = store.sql(
        """SELECT lower(label) AS entry, regexp_extract(pattern, '[^@]*$') AS type
           FROM decisions JOIN nodes USING (sentence_id, token_start, token_end) WHERE word IS NOT NULL"""
    )
    lexicon = dict.fromkeys(entries, "other") | dict(zip(*typed.to_pydict().values(), strict=True))
    definitions = "".join(f"{entry} := {name}.\n" for entry, name in lexicon.items())
    grammar = path.with_name("top.tdl")
    grammar.write_text(f":begin :instance :status lex-entry.\n{definitions}:end :instance.\n", "utf-8")
    store.drop("untyped", force=True)
    store.import_files(PROFILES, "old", grammar=grammar)
    new = _renamed(path.with_name("renamed"), _rules_in_every_tree(store)) if renamed else PROFILES
    store.import_files(new, "new", grammar=grammar)

    with duckdb.connect(path) as connection:
        largest = connection.sql(
            """SELECT corpus || '/' || key, count(*) AS n FROM _edges JOIN _sentences USING (sentence_id)
               SEMI JOIN accepted USING (sentence_id) WHERE version = 'old' GROUP BY ALL ORDER BY n DESC, 1"""
        ).fetchall()
        n = min(range(1, len(largest)), key=lambda n: abs(sum(size for _, size in largest[:n]) / n - N_EDGES))
        connection.execute("DELETE FROM _sentences WHERE corpus || '/' || key NOT IN ?", [[k for k, _ in largest[:n]]])
        # Replay reads the old trees and the new forests. Leaving out the rest halves the time to copy.
        of_old = ("_tokens", "_analyses", "_nodes", "_predicates", "_dependencies", "_log", "_work_summary")
        for table in (*of_old, "_chains", "_edges", "_candidates"):
            wanted = "SELECT sentence_id FROM _sentences WHERE (version = 'old') = ?"
            connection.execute(f"DELETE FROM {table} WHERE sentence_id NOT IN ({wanted})", [table in of_old])
    multiply(path, -(-n_forests // n))
    return sum(size for _, size in largest[:n]) / n


def _rules_in_every_tree(store: tbstore.Store) -> set[str]:
    """A few common rules, such that each accepted tree with any rule has one of them."""
    query = """SELECT list(DISTINCT label ORDER BY label) AS rules FROM nodes SEMI JOIN accepted
               USING (sentence_id, analysis) WHERE word IS NULL GROUP BY sentence_id ORDER BY sentence_id"""
    trees, rules = store.sql(query)["rules"].to_pylist(), set()
    while trees := [tree for tree in trees if rules.isdisjoint(tree)]:
        rules.add(Counter(rule for tree in trees for rule in tree).most_common(1)[0][0])
    return rules


def _renamed(folder: Path, rules: set[str]) -> list[Path]:
    """Copies of the profiles, in whose forests these rules have new names."""
    copies = [shutil.copytree(each, folder / each.name, copy_function=shutil.copyfile) for each in PROFILES]
    names = {rule.encode(): f"{rule}-2".encode() for rule in rules}
    for file in [*folder.rglob("edge"), *folder.rglob("edge.gz")]:
        opened = gzip.open if file.suffix else open
        with opened(file, "rb") as edges:
            fields = edges.read().split(b"@")
        with opened(file, "wb") as edges:
            edges.write(b"@".join(names.get(field, field) for field in fields))
    return copies


def plain(path: str) -> str:
    connection = duckdb.connect(path, read_only=True)
    decisions = defaultdict(list)
    for new_id, *decision in connection.sql(
        """SELECT n.sentence_id, pattern, token_start, token_end
           FROM decisions JOIN sentences AS o USING (sentence_id)
           JOIN sentences AS n ON n.version = 'new' AND n.corpus = o.corpus AND n.key = o.key
           WHERE kind = 'chain' AND value"""
    ).fetchall():
        decisions[new_id].append(decision)
    counts = {}
    for sentence_id, name in connection.sql(
        "SELECT sentence_id, corpus || '/' || key FROM sentences WHERE version = 'new'"
    ).fetchall():
        chains = connection.execute(
            "SELECT chain, token_start, token_end, splits, labels, word, type FROM _chains WHERE sentence_id = ?",
            [sentence_id],
        ).fetchall()
        dead = {chain[0] for chain in chains if not all(_allows(chain, *each) for each in decisions[sentence_id])}
        trees = defaultdict(int, {-1: 1})
        edges = connection.execute("SELECT head, first, second, chain FROM _edges WHERE sentence_id = ?", [sentence_id])
        for head, first, second, chain in edges.fetchall():
            if chain not in dead:
                trees[head] += trees[first] * trees[second]
        counts[name] = trees[0]
    return json.dumps(counts)


def _allows(chain: tuple, pattern: str, start: int, end: int) -> bool:
    """A yes to a chain, which is the only kind of decision that FFTB wrote in these profiles."""
    _, first, last, splits, labels, word, lexical_type = chain
    if (first, last) == (start, end):
        names = [label.lower() for label in labels]
        if word is not None:
            names[-1] = lexical_type or pattern.rpartition("@")[2]
        return "@".join(names) == pattern
    if last <= start or first >= end or (first >= start and last <= end):
        return True
    return first <= start and last >= end and bool(splits) and not start < splits[0] < end


def main(scratch: Path, n_forests: int = N_FORESTS) -> None:
    path = scratch / "forests.duckdb"
    n_edges = make(path, n_forests)
    baseline = run_function(plain, path)
    for flags in (["--strict"], []):
        ours = run([*TBSTORE, "replay", "old", "new", "--dry-run", *flags, "--format", "json", "--db", path])
        rows = json.loads(ours.output)
        assert {f"{row['corpus']}/{row['key']}": row["n_remaining"] for row in rows} == json.loads(baseline.output)
        n_same = sum(row["outcome"] == "same" for row in rows)
        job = f"{' '.join(['replay', *flags])} of {len(rows):,} forests of {n_edges:,.0f} edges, {n_same:,} the same"
        report(job, ours.seconds, baseline.seconds, "s", "5x less, under 4 GB", ours.peak_mb)
    path.unlink()
    make(path, n_forests, renamed=True)
    hard = run([*TBSTORE, "replay", "old", "new", "--dry-run", "--format", "json", "--db", path])
    suggested = json.loads(hard.output)
    assert len(suggested) == len(rows)
    assert all(row["suggestion"] and not row["is_old_tree"] for row in suggested)
    job = "the same where every tree needs a suggestion"
    report(job, hard.seconds, ours.seconds, "s", "at most 3x, under 2 GB", hard.peak_mb)
