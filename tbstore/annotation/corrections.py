"""Check corrected analyses against their stored sentences, and store them beside the parser's."""

from tbstore.errors import Error
from tbstore.formats import corrections
from tbstore.formats.corrections import Original
from tbstore.records import Analysis, Node
from tbstore.store.analyses import fetch_analysis, keep_edited
from tbstore.store.database import Database


def original_of(database: Database, sentence_id: int) -> Original:
    """Raises `Error` if the sentence's analyses cannot be corrected as text."""
    ((name, formalism, text, words, first),) = database.run("correction_sentence", sentence=sentence_id)
    if formalism == "lfg":
        raise Error(f"{name} cannot be edited: an f-structure has no text form here; 'reject --comment' records why")
    if formalism not in corrections.SUFFIXES or not any(words):
        raise Error(f"{name} cannot be edited: it has no tokens that an analysis could be built on")
    leaves = [Node(None, *row) for row in database.run("correction_leaves", sentence=sentence_id)]
    types = {leaf.label.lower(): leaf.type for leaf in leaves if leaf.type}
    if formalism == "derivation":
        query = "SELECT entry, type FROM _lexicon JOIN _sentences USING (version) WHERE sentence_id = ?"
        types = dict(database.rows(query, [sentence_id])) | types
    return Original(formalism, text, words, leaves, types, first and fetch_analysis(database, sentence_id, first))


def keep_correction(database: Database, sentence_id: int, analysis: Analysis) -> int:
    """Its number. A hash leaves out tags and features, so only the same text counts as an analysis already there."""
    formalism = database.value("SELECT formalism FROM _sentences WHERE sentence_id = ?", [sentence_id])
    text = corrections.as_text(formalism, analysis).split()
    query = "SELECT analysis FROM _analyses WHERE sentence_id = ? AND analysis_hash = ? ORDER BY analysis"
    for (number,) in database.rows(query, [sentence_id, analysis.hash]):
        if corrections.as_text(formalism, fetch_analysis(database, sentence_id, number)).split() == text:
            return int(number)
    return keep_edited(database, sentence_id, analysis)
