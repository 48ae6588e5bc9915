"""Count n-grams in the parsed sentences on Spark. Only each level's candidates and their counts cross the network."""

import numpy as np
import pyarrow as pa

from tbstore.banks.spark.session import Frame, SparkDatabase
from tbstore.mining.levels import BOUNDARY, Array
from tbstore.mining.request import ALL_IDS, MiningRequest
from tbstore.store.sql_files import statement


class ParsedOnSpark:
    """Does what `levels.ParsedInArrays` does, with the occurrences in a DataFrame (sentence_id, place, gram)."""

    def __init__(self, database: SparkDatabase, request: MiningRequest) -> None:
        self._session = database.session
        first, last = ALL_IDS
        parameters = {**request.counting, "failed": False, "unit": request.unit, "first": first, "last": last}
        self._sentences = database.frame(statement("mining_tokens"), parameters).localCheckpoint()
        self.n_read, n_worded = self._sentences.selectExpr("count(*)", "count(words)").first()
        self.n_bare = self.n_read - n_worded
        self._spots: Frame | None = None

    def start(self, vocabulary: pa.Array) -> None:
        # The boundary is the empty word, and each real one gets a mark before it.
        padded = "concat(array(''), transform(words, word -> concat('.', word)), array(''))"
        words = self._sentences.selectExpr("sentence_id", f"posexplode({padded}) AS (place, word)")
        spellings = ["", *(f".{word}" for word in vocabulary.to_pylist())]
        codes = pa.table({"word": spellings, "gram": np.arange(BOUNDARY, len(spellings))})
        self._look_up(words, codes, ["word"])

    def count(self, size: int) -> Array:
        counts = np.zeros((3, size), np.int64)
        if self._spots is not None:
            from pyspark.sql import functions

            found = self._spots.groupBy("gram").agg(functions.count("*"), functions.count_distinct("sentence_id"))
            gram, hits, sentences = (column.to_numpy() for column in found.toArrow().columns)
            counts[0, gram], counts[1, gram] = hits, sentences
            if not len(gram):
                self._spots = None
        return counts

    def extend(self, growing: Array, keys: Array) -> None:
        if self._spots is None:
            return
        along = "OVER (PARTITION BY sentence_id ORDER BY place)"
        following = (f"lead(gram) {along} AS tail", f"lead(place) {along} - place AS gap")
        pairs = self._spots.selectExpr("sentence_id", "place", "gram AS head", *following).where("gap = 1")
        wanted = pa.table({"head": keys >> 32, "tail": keys & 0xFFFFFFFF, "gram": np.arange(len(keys))})
        self._look_up(pairs, wanted, ["head", "tail"])

    def _look_up(self, rows: Frame, grams: pa.Table, by: list[str]) -> None:
        found = rows.join(self._session.createDataFrame(grams).hint("broadcast"), by)
        # Without the checkpoint, each level would compute all those below it again.
        self._spots = found.select("sentence_id", "place", "gram").localCheckpoint()
