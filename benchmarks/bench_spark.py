"""Spark with two executors, each a process of its own on this machine, against DuckDB on the same bank."""

import os
import time
from pathlib import Path

import tbstore
from benchmarks.harness import CORPORA, report

MASTER = "local-cluster[2,1,1024]"
QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m"
SETTINGS = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "ERROR",
    "spark.sql.shuffle.partitions": "2",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.cores.max": "2",
    # Three virtual machines start at once, on few cores.
    "spark.network.timeout": "600s",
    "spark.rpc.askTimeout": "600s",
    "spark.executor.heartbeatInterval": "60s",
    "spark.driver.extraJavaOptions": QUICK_START,
    "spark.executor.extraJavaOptions": QUICK_START,
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.adaptive.enabled": "false",
}
JOBS = {
    "the Jacy parsability table": lambda bank: bank.mine("jacy"),
    "a pattern": lambda bank: bank.search("@NP < (@PP=p << /^NN/)", "trees", group_by="p.label"),
    "rule frequencies": lambda bank: bank.query("rule-frequencies"),
}


def main(scratch: Path) -> None:
    from pyspark.sql import SparkSession

    shards = (("jacy", "mining/jacy"), ("trees", "brackets/gum-older"))
    for i, (version, path) in enumerate(shards):
        store = tbstore.open(scratch / f"{i}.duckdb", create=True)
        store.import_files(CORPORA / path, version, annotator="a" if version == "trees" else None)
        store.export(version, scratch / "bank", "parquet")
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    with SparkSession.builder.master(MASTER).config(map=SETTINGS).getOrCreate() as session:
        for name, job in JOBS.items():
            answers, seconds = [], []
            for master in (MASTER, None):
                start = time.perf_counter()
                answers.append(job(tbstore.open(scratch / "bank", spark=master)))
                seconds.append(time.perf_counter() - start)
            assert answers[0] == answers[1] and answers[0].num_rows
            report(f"Spark on two executors, {name} ({answers[0].num_rows} rows)", *seconds, "s", "the same rows")
        assert len(session.sparkContext._jsc.sc().statusTracker().getExecutorInfos()) == 3, "a driver and two executors"
