"""The time from a click to its answer, in a small store and a large one, and whether a crowd loses any decision.

All requests go to a server that this starts on 127.0.0.1.
"""

import random
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import duckdb
import httpx
import numpy as np

import tbstore
from benchmarks.copies import ENTRY_IDS, SENTENCE_IDS
from benchmarks.harness import CORPORA, TBSTORE, report, run

SENTENCE = "zhong:spec01/7"
CLICKS, COPIES, PEOPLE, CLICKS_EACH = 200, 100, 8, 30


class Annotator:
    """Answers one of the first discriminants at random, sometimes undoes, and starts again when one tree is left."""

    def __init__(self, address: str, name: str) -> None:
        self.name, self.times, self.answers = name, [], []
        self._random = random.Random(name)
        self._client = httpx.Client(base_url=address, timeout=60, trust_env=False)
        self._client.post("/login", data={"credential": name})
        self._html = self._client.get("/annotate", params={"sentence": SENTENCE}).raise_for_status().text

    def click(self) -> None:
        step = {"stamp": re.findall(r'data-stamp="(.*?)"', self._html)[0], "seconds": 1}
        ids = re.findall(r'class="question" data-id="(\d+)"', self._html)[:10]
        if not ids:
            step["action"] = "clear"
        elif 'id="decisions"' in self._html and self._random.random() < 0.1:
            step["action"] = "undo"
        else:
            step |= {"action": self._random.choice(("yes", "no")), "id": self._random.choice(ids)}
            self.answers.append((int(step["id"]), step["action"] == "yes"))
        start = time.perf_counter()
        answer = self._client.post("/_/annotate", json={"sentence": SENTENCE, "annotator": self.name, "step": step})
        self._html = answer.raise_for_status().json()["html"]
        self.times.append(1000 * (time.perf_counter() - start))


def main(scratch: Path) -> None:
    small, large, zhong = scratch / "small.duckdb", scratch / "large.duckdb", CORPORA / "tsdb" / "zhong"
    store = tbstore.open(small, create=True)
    store.import_files(zhong / "forest" / "spec01", "zhong", grammar=zhong / "grammar" / "cmn" / "zhs")
    _multiply(Path(shutil.copy(small, large)))
    for path in (small, large):
        n_edges = tbstore.open(path).sql("SELECT count(*) AS n FROM _edges")["n"][0].as_py()
        print(f"{path.stem} store: {n_edges:,} edges, {path.stat().st_size / 1e6:,.0f} MB")

    with serving(small) as here, serving(large) as there:
        pair = Annotator(here, "a"), Annotator(there, "a")
        for _ in range(CLICKS):  # the same clicks, in turn, so that both meet the same load
            for each in pair:
                each.click()
        (median, slow), (large_median, large_slow) = (np.percentile(each.times, [50, 95]) for each in pair)
        print(f"a click: median {median:.0f} ms, and {large_median:.0f} ms in the large store")
        report("a click, 95th percentile, against the limit", slow, 100, "ms", "no more")
        report(f"the same in a store {COPIES} times larger", large_slow, slow, "ms", "no more")

        crowd = [Annotator(here, f"crowd {i}") for i in range(PEOPLE)]
        with ThreadPoolExecutor(PEOPLE) as pool:
            jobs = [pool.submit(lambda who: [who.click() for _ in range(CLICKS_EACH)], each) for each in crowd]
            run([*TBSTORE, "sql", "SELECT count(*) FROM decisions", "--db", small])  # takes the file from the server
            for job in jobs:
                job.result()

    query = (
        "SELECT c.id, l.value FROM _log AS l JOIN _candidates AS c USING (sentence_id, kind, pattern, token_start,"
        " token_end) WHERE author = ? AND l.target IS NOT DISTINCT FROM c.target ORDER BY entry_id"
    )
    for each in crowd:
        stored = [(row["id"], row["value"]) for row in store.sql(query, [each.name]).to_pylist()]
        assert stored == each.answers, f"the log differs from the clicks of {each.name}"
    median, slow = np.percentile([took for each in crowd for took in each.times], [50, 95])
    print(
        f"{PEOPLE} annotators who never pause, and a command meanwhile: all {sum(len(e.answers) for e in crowd)}"
        f" decisions stored; median {median:.0f} ms, 95th percentile {slow:.0f} ms"
    )


def _multiply(path: Path) -> None:
    """Copy every sentence with its forest and its work, as further imports would, only sooner."""
    with duckdb.connect(path) as connection:
        stride = connection.execute("SELECT max(next) FROM _counters").fetchall()[0][0]
        tables = connection.execute(
            "SELECT table_name, list(column_name) FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid)"
            " GROUP BY ALL HAVING bool_or(column_name = 'sentence_id')"
        ).fetchall()
        connection.begin()
        for table, columns in tables:
            changed = [f"{c} + $n * {stride} AS {c}" for c in (*SENTENCE_IDS, *ENTRY_IDS) if c in columns]
            changed += ["version || $n AS version"] * ("version" in columns)
            connection.execute(f"CREATE OR REPLACE TEMPORARY TABLE original AS FROM {table}")
            for n in range(1, COPIES):
                connection.execute(
                    f"INSERT INTO {table} SELECT * REPLACE ({', '.join(changed)}) FROM original", {"n": n}
                )
        connection.execute("UPDATE _counters SET next = ?", [stride * (COPIES + 1)])
        connection.commit()


@contextmanager
def serving(path: Path) -> Iterator[str]:
    with subprocess.Popen(
        [*TBSTORE, "serve", "--port", "0", "--db", path], stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            assert server.stderr
            said = ""
            while not (address := re.search(r"http://127\.0\.0\.1:\d+", said)):
                line = server.stderr.readline()
                assert line, f"the server did not start: {said}"
                said += line
            yield address[0]
        finally:
            server.terminate()
