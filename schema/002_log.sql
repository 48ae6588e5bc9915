-- Format 2. Each column of the log means one thing, and a summary answers who accepts what without reading it.

-- `author` is a person, and nothing but their name. `is_ruling` says that they wrote the entry as an adjudicator.
ALTER TABLE _log RENAME annotator TO author;
ALTER TABLE _log ADD COLUMN is_ruling BOOLEAN DEFAULT false;
ALTER TABLE _log ADD COLUMN restores BIGINT; -- the undone entry that a redo brings back
ALTER TABLE _log ADD COLUMN returned_to VARCHAR; -- the annotator whose verdict a return hands back
-- These belong to the entry that records a replay.
ALTER TABLE _log ADD COLUMN suggestion INTEGER;
ALTER TABLE _log ADD COLUMN cause VARCHAR;
ALTER TABLE _log ADD COLUMN blamed VARCHAR;
ALTER TABLE _log ADD COLUMN explanation VARCHAR;
ALTER TABLE _log ADD COLUMN names_changed VARCHAR; -- the names in which the suggestion differs from the old tree
-- Of a verdict that was given to many suggestions at once: how they were chosen.
ALTER TABLE _log ADD COLUMN selection VARCHAR;

-- The test suite says to ignore the item (i-wf 2).
ALTER TABLE _sentences ADD COLUMN is_ignored BOOLEAN DEFAULT false;

-- A row for each sentence and each annotator who has entries on it. It follows from the log, by the macro
-- _summarise_work, and whatever adds to the log renews it in the same transaction.
CREATE TABLE _work_summary (
    sentence_id BIGINT NOT NULL,
    annotator VARCHAR NOT NULL, -- as the views show it
    first_entry BIGINT NOT NULL,
    last_entry BIGINT NOT NULL,
    n_decisions BIGINT NOT NULL, -- in force
    -- The rest is of the entry that is the last word, and is null if all was undone.
    entry_id BIGINT,
    is_ruling BOOLEAN,
    verdict VARCHAR,
    review VARCHAR,
    judged_in BIGINT,
    analyses INTEGER[],
    suggestion INTEGER,
    origin VARCHAR,
    made_at TIMESTAMP,
    confidence INTEGER,
    comment VARCHAR
);

-- Format 1 has no redo, so an entry is live unless an undo names it.
INSERT INTO _work_summary
WITH entries AS (
    SELECT l.*, NOT superseded AND u.undoes IS NULL AS live
    FROM _log AS l
    LEFT JOIN (SELECT DISTINCT undoes FROM _log) AS u ON u.undoes = l.entry_id
),
lifted_copies AS (
    SELECT DISTINCT d.entry_id AS lifted_id
    FROM entries AS d
    JOIN entries AS l USING (sentence_id, author, kind, pattern, value, token_start, token_end)
    WHERE d.first_origin = 'blazed' AND l.live AND l.action = 'lift' AND l.entry_id > d.entry_id
        AND l.target IS NOT DISTINCT FROM d.target
),
totals AS (
    SELECT
        sentence_id, author, min(entry_id) AS first_entry, max(entry_id) AS last_entry,
        count(*) FILTER (live AND action = 'decide' AND value IS NOT NULL AND kind <> 'other' AND lifted_id IS NULL)
            AS n_decisions,
        max(entry_id) FILTER (
            live AND (action IN ('accept', 'reject', 'replay') OR action = 'decide' AND value IS NOT NULL)
        ) AS last_word,
        arg_max(outcome, entry_id) FILTER (live) AS outcome,
        arg_max(judged_in, entry_id) FILTER (live) AS judged_in
    FROM entries
    LEFT JOIN lifted_copies ON lifted_id = entry_id
    GROUP BY sentence_id, author
)
SELECT
    t.sentence_id, t.author, t.first_entry, t.last_entry, t.n_decisions, w.entry_id, ends_with(w.author, ' (ruling)'),
    CASE w.action WHEN 'accept' THEN 'accepted' WHEN 'reject' THEN 'rejected' END AS verdict,
    if(verdict IS NULL, t.outcome, NULL), if(verdict IS NULL, t.judged_in, NULL),
    if(w.action = 'replay', NULL, w.analyses), if(w.action = 'replay', w.analyses[1], NULL),
    w.origin, w.made_at, w.confidence, w.comment
FROM totals AS t
LEFT JOIN _log AS w ON w.entry_id = t.last_word
ORDER BY t.sentence_id, t.author;

UPDATE _log SET author = author[:-10], is_ruling = true WHERE ends_with(author, ' (ruling)');
UPDATE _log SET action = 'return', returned_to = pattern, kind = NULL, pattern = NULL
WHERE action = 'note' AND kind = 'return';
UPDATE _log SET suggestion = analyses[1], cause = kind, blamed = pattern, explanation = comment WHERE action = 'replay';
UPDATE _log SET kind = NULL, pattern = NULL, comment = NULL WHERE action = 'replay';
UPDATE _log SET analyses = NULL WHERE action = 'replay';
