"""Say which decisions clash, and what to undo so that they no longer do."""

from collections.abc import Mapping, Sequence

from tbstore.annotation.conflicting_blazes import keep_consistent
from tbstore.annotation.remaining import Decision, minimal_clashes, try_decisions
from tbstore.store.database import Database
from tbstore.store.sentences import StoredSentence


def explain_clash(
    database: Database, sentence: StoredSentence, new: Sequence[Decision], earlier: Mapping[Decision, Sequence[int]]
) -> str:
    """A smallest set of decisions that clash, and advice that ends every clash. `earlier` ones have their entries."""
    id = sentence.sentence_id
    query = "SELECT id, kind, pattern, token_start, token_end, target FROM _candidates WHERE sentence_id = ? AND asked"
    numbers = {row[1:]: f"{row[0]}, " for row in database.rows(query, [id])}

    def line(decision: Decision) -> str:
        words = " ".join(filter(None, sentence.places.words[decision.token_start : decision.token_end]))
        question = f"{numbers.get(decision[:5], '')}{decision.kind} {decision.pattern} on '{words}'"
        when = f"earlier, entry {earlier[decision][0]}" if decision in earlier else "now"
        return f"  {'yes' if decision.value else 'no'} to {question} ({when})"

    (clash,) = minimal_clashes(database, [(id, [*new, *earlier])])
    lines = [f"these decisions clash, and together leave no analysis of {sentence.name}:", *map(line, clash)]
    if not try_decisions(database, [(id, new)])[0][0]:  # nothing that could be undone would help
        return "\n".join(lines)
    # Undoing one member of one clash is not enough where the new answers clash in several ways.
    (kept,) = keep_consistent(database, [(id, new, [[decision] for decision in earlier])])
    in_the_way = [decision for decision, stays in zip(earlier, kept, strict=True) if not stays]
    if others := [decision for decision in in_the_way if decision not in clash]:
        lines += ["These stand in the way too:", *map(line, others)]
    entries = " ".join(f"--entry {entry}" for decision in in_the_way for entry in earlier[decision])
    return "\n".join([*lines, f"'undo {entries}' on {sentence.name} ends the clash."])
