"""Remove a version from the store."""

from tbstore.errors import ConflictError
from tbstore.store.database import Database
from tbstore.store.sentences import check_version

_BY_SENTENCE = (
    *("_tokens", "_analyses", "_nodes", "_predicates", "_dependencies"),
    *("_choices", "_chains", "_edges", "_candidates", "_ranked", "_blazes", "_log"),
)
_BY_VERSION = ("_sentences", "_sources", "_lexicon", "_types", "_versions")


def drop_version(database: Database, version: str, force: bool) -> None:
    check_version(database, version, may_be_empty=True)
    ((n_entries,),) = database.run("count_work", version=version)
    if n_entries and not force:
        raise ConflictError(
            f"version {version!r} holds {n_entries:,} decisions and verdicts; --force drops it all the same"
        )
    _pass_on_model(database, version)
    for table in _BY_SENTENCE:
        owned = "SELECT sentence_id FROM _sentences WHERE version = ?"
        database.rows(f"DELETE FROM {table} WHERE sentence_id IN ({owned})", [version])
    owned = "SELECT source_id FROM _sources WHERE version = ?"
    database.rows(f"DELETE FROM _source_lines WHERE source_id IN ({owned})", [version])
    for table in _BY_VERSION:
        database.rows(f"DELETE FROM {table} WHERE version = ?", [version])


def _pass_on_model(database: Database, version: str) -> None:
    """Later versions that use the version's model keep it."""
    heirs = database.run("model_heirs", version=version)
    for table in ("_weights", "_models"):
        for formalism, heir in heirs:
            database.rows(f"UPDATE {table} SET model = ? WHERE model = ? AND formalism = ?", [heir, version, formalism])
        database.rows(f"DELETE FROM {table} WHERE model = ?", [version])
