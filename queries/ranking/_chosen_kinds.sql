-- One row for each kind of discriminant that people have chosen in this store, with how often, once a formalism has
-- 20 such decisions. Imported ones do not count: they show what another tool offered.
CREATE VIEW _chosen_kinds AS
SELECT s.formalism, e.kind, count(*) AS n
FROM _entries AS e
JOIN _sentences AS s USING (sentence_id)
WHERE e.live AND e.action = 'decide' AND e.origin = 'manual'
GROUP BY s.formalism, e.kind
QUALIFY sum(count(*)) OVER (PARTITION BY s.formalism) >= 20;
