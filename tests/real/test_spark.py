"""Real Spark gives the rows that DuckDB gives. One session serves all, since it is slow to start."""

import logging

import pytest
from support.banks import PATTERNS, answer

import tbstore
from tbstore.search import saved

pytestmark = pytest.mark.xdist_group("banks")

MASTER = "local[2]"
SMALL = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.memory": "1g",
    "spark.sql.shuffle.partitions": "2",
    # On small data, compiling and planning again take longer than running.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.adaptive.enabled": "false",
}
BIT_STRINGS = "spurious-f-structures"


@pytest.fixture(scope="module", autouse=True)
def _spark():
    from pyspark.logger import PySparkLogger
    from pyspark.sql import SparkSession

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        session = SparkSession.builder.master(MASTER).config(map=SMALL).getOrCreate()
    yield
    session.stop()
    # pytest gives its handlers to each logger that does not propagate, and Spark's loggers reformat them for good.
    for logger in logging.root.manager.loggerDict.values():
        if isinstance(logger, PySparkLogger):
            logger.propagate = True
    for handler in logging.root.handlers:
        handler.setFormatter(logging.Formatter())


@pytest.fixture(scope="module")
def engines(banked):
    return tbstore.open(banked[1]), tbstore.open(banked[1], spark=MASTER)


@pytest.mark.parametrize(("version", "pattern", "options"), PATTERNS)
def test_patterns(banked, engines, version, pattern, options):
    on_duckdb, on_spark = (engine.search(pattern, version, **options) for engine in engines)
    assert on_spark.to_pylist() == on_duckdb.to_pylist()
    assert answer(on_spark) == answer(banked[0].search(pattern, version, **options))
    assert on_spark.num_rows and on_spark.to_pylist()[0].get("n_nodes", 1)


@pytest.mark.parametrize("name", [each.path.stem for each in saved.all_queries(None, print)])
def test_saved_queries(engines, name):
    duck, spark = engines
    if name == BIT_STRINGS:
        with pytest.raises(tbstore.Error, match="cannot run on Spark"):
            spark.query(name)
    else:
        assert answer(spark.query(name)) == answer(duck.query(name))


def test_sql(banked, engines, cli):
    duck, spark = engines
    text = "it's ${env:HOME} \\ ?"
    query = "SELECT ? AS t, version, n_sentences / ? AS half FROM versions WHERE version < ? ORDER BY 2"
    assert spark.sql(query, [text, 2, "2"]) == duck.sql(query, [text, 2, "2"])
    query = (
        "SELECT annotator, count(*), list(analysis ORDER BY sentence_id) FROM best_by_annotator GROUP BY 1 ORDER BY 1"
    )
    assert spark.sql(query) == duck.sql(query)
    command = ("sql", "FROM sentences ORDER BY 1 LIMIT $n", "-p", "n=40", "--db", banked[1], "--format", "json")
    assert cli(*command, "--spark", MASTER).rows() == cli(*command).rows()


def test_expressions_that_the_dialects_read_differently(engines):
    query = r"""
        SELECT
            analyses[1], analyses[-1], analyses[9], [7, 8][2], len(analyses), string_split('a b', ' ')[1], log(100),
            2.5::INT, 2.5::DOUBLE::INT, (7 / 2)::BIGINT, current::INT, 'a\b' LIKE 'a\b', regexp_matches('É', '(?i)é'),
            (SELECT list(x) FROM (SELECT NULL::INT AS x)) AS nulls
        FROM verdicts WHERE verdict = 'accepted' ORDER BY entry_id LIMIT 2"""
    on_duckdb, on_spark = (answer(engine.sql(query)) for engine in engines)
    assert on_spark == on_duckdb


def test_refusals(engines):
    _, spark = engines
    for call, named in (
        (lambda: spark.sql("FROM candidates"), "the view candidates"),
        (lambda: spark.sql("SELECT nfc_normalize(text) FROM sentences"), "the function nfc_normalize"),
        (lambda: spark.mine("2.0", since="1.0"), "mine --since"),
        (spark.status, "status"),
    ):
        with pytest.raises(tbstore.Error, match=f"{named} cannot run on Spark"):
            call()


def test_mining_options(engines):
    options = {"min_failures": 2, "unit": "tokens", "rejected": True, "method": "suspicion", "examples": 1}
    on_duckdb, on_spark = (engine.mine("1.0-c", **options) for engine in engines)
    assert on_spark == on_duckdb and on_spark.num_rows


def test_jacy_gives_the_expected_table(corpora, store, tmp_path):
    store.import_files(corpora / "mining" / "jacy", "jacy")
    store.export("jacy", tmp_path / "bank", "parquet")
    lines = (corpora / "mining" / "expected-jacy.tsv").read_text("utf-8").splitlines()[1:]
    table = tbstore.open(tmp_path / "bank", spark=MASTER).mine("jacy")
    assert [f"{r['ngram']}\t{r['n_sentences']}\t{r['n_failed']}" for r in table.to_pylist()] == lines
    assert table == tbstore.open(tmp_path / "bank").mine("jacy")
