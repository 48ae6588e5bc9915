-- The parties to $sentence, whose counterparts are in dispute_counterparts, with the rulings last.
SELECT
    p.annotator, p.verdict, s.version || ':' || s.corpus || '/' || s.key AS sentence, p.analyses,
    list(a.analysis_hash ORDER BY a.analysis) FILTER (a.analysis IS NOT NULL) AS analysis_hashes,
    bool_or(a.edited) AS edited, p.origin, p.comment, p.reviewer IS NOT NULL AS returned, p.objection, p.is_ruling,
    p.held_by AS sentence_id
FROM _parties('dispute_counterparts') AS p
JOIN _sentences AS s ON s.sentence_id = p.held_by
LEFT JOIN _analyses AS a ON a.sentence_id = p.held_by AND list_contains(p.analyses, a.analysis)
WHERE p.sentence_id = $sentence
GROUP BY ALL
ORDER BY p.is_ruling, p.annotator;
