"""One sentence's log in memory gives what the views give."""

from random import Random

import pyarrow as pa

from tbstore.store.opening import connect
from tbstore.store.sentence_log import SentenceLog

ACTIONS = ["decide"] * 4 + ["lift", "lift", "accept", "reject", "replay", "note", "undo", "undo", "redo"]
CHOICES = {
    "author": "ab",
    "is_ruling": [False, False, True],
    "origin": ["manual", "replayed"],
    "first_origin": [None, "blazed", "blazed", "inferred"],
    "superseded": [False] * 9 + [True],
    "kind": ["rule", "rule", "other"],
    "pattern": "p",
    "token_start": [0],
    "token_end": [1],
    "target": [None, None, 1],
    "value": [True, True, False, None],
    "analyses": [None, [1, 2]],
    "comment": [None, "", "x"],
    "explanation": [None, "y"],
    "outcome": [None, None, "changed", "conflict"],
    "judged_in": [None, None, 3, 4],
}


def test_random_logs(store):
    rng, entries = Random(0), []
    for sentence in range(60):
        first = len(entries) + 1
        for id in range(first, first + rng.randint(1, 40)):
            action = rng.choice(ACTIONS if id > first else ACTIONS[:1])
            earlier = rng.randint(first, max(first, id - 1))
            entry = {"entry_id": id, "step": id, "sentence_id": sentence, "action": action}
            entry |= {
                "undoes": earlier if action == "undo" else None,
                "restores": earlier if action == "redo" else None,
            }
            entries.append(entry | {name: rng.choice(values) for name, values in CHOICES.items()})
    with connect(store.path, write=True) as database:
        database.append("_log", pa.Table.from_pylist(entries))
        logs = [SentenceLog(database, sentence) for sentence in range(60)]
        people = [(log, annotator) for log in logs for annotator in sorted(log.entries)]
        active = database.rows("SELECT entry_id FROM _active_decisions ORDER BY ALL")
        summaries = database.table("FROM _summarise_work('_entries', '_active_decisions') ORDER BY ALL").to_pylist()
    assert len(active) > 50
    assert sorted((entry["entry_id"],) for log, who in people for entry in log.decisions(who)) == active
    assert [log.summary(who) for log, who in people] == summaries
