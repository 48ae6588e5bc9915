-- The columns of _work_summary that the table _states of a shard of format 1 holds otherwise, one on each line.
SELECT
    ends_with(p.annotator, ' (ruling)') AS is_ruling,
    if(p.verdict IS NULL, NULL, p.analyses) AS analyses,
    if(p.verdict IS NULL, p.analyses[1], NULL) AS suggestion,
FROM _states AS p;
