-- The columns of _log that a shard of format 1 holds otherwise, one on each line. schema/002_log.sql does the same
-- to a store.
SELECT
    if(ends_with(p.annotator, ' (ruling)'), p.annotator[:-10], p.annotator) AS author,
    ends_with(p.annotator, ' (ruling)') AS is_ruling,
    if(p.action = 'note' AND p.kind = 'return', 'return', p.action) AS action,
    if(p.action = 'note' AND p.kind = 'return', p.pattern, NULL) AS returned_to,
    if(p.action IN ('note', 'replay'), NULL, p.kind) AS kind,
    if(p.action IN ('note', 'replay'), NULL, p.pattern) AS pattern,
    if(p.action = 'replay', NULL, p.analyses) AS analyses,
    if(p.action = 'replay', NULL, p.comment) AS comment,
    if(p.action = 'replay', p.analyses[1], NULL) AS suggestion,
    if(p.action = 'replay', p.kind, NULL) AS cause,
    if(p.action = 'replay', p.pattern, NULL) AS blamed,
    if(p.action = 'replay', p.comment, NULL) AS explanation,
FROM _log AS p;
