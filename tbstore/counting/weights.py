"""What a stored model says of a sentence's candidates."""

import numpy as np

from tbstore.counting.engine import Engine
from tbstore.counting.graph import Array
from tbstore.store.database import Database


def has_model(database: Database, version: str, formalism: str) -> bool:
    return bool(database.rows("FROM _model_of WHERE version = ? AND formalism = ?", [version, formalism]))


def stored_scores(database: Database, engine: Engine) -> Array | None:
    """The score of each candidate under the model that serves the sentence, if one does."""
    if not has_model(database, engine.sentence.version, engine.sentence.formalism):
        return None
    scores = np.zeros(len(engine.asked))
    found = database.query("candidate_weights", sentence=engine.sentence.sentence_id)
    scores[found["id"].to_numpy() - 1] = found["weight"].to_numpy()
    return scores
