-- One row for each analysis that a replay has suggested to an annotator, and that waits for them.
--
-- outcome: The outcome of the replay: changed, ambiguous or conflict.
-- cause: Its cause, as the macro `replay` gives it.
-- blamed: The name that is most likely at fault.
-- names_changed: The names that the suggestion has more of (+), fewer of (-) or elsewhere (~) than the old tree.
-- group_id: The same for all suggestions that differ from their old trees in the same way.
-- difference: The labelled spans or arcs that the suggestion loses (-) and gains (+), one on each line.
CREATE VIEW suggestions AS
SELECT
    w.sentence_id, w.annotator, w.suggestion AS analysis, l.outcome, l.cause, l.blamed, l.names_changed,
    _group_id(l.cause, l.blamed, l.names_changed) AS group_id, l.difference
FROM _states AS w
JOIN _log AS l USING (sentence_id, entry_id)
WHERE w.review IS NOT NULL AND w.suggestion IS NOT NULL AND NOT w.is_ruling AND l.action = 'replay';
