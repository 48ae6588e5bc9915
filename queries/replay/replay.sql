-- One row for each sentence of version `old` and each annotator who has work on it: the `outcome` of carrying that
-- work to version `new`, how many analyses remain there, the `suggestion` nearest to the accepted tree, and the `cause`
-- of any trouble. `renames` is a map from old names to new ones. With `match` key, sentences whose texts were
-- edited are paired by their corpus and key. Nothing is written.
CREATE MACRO replay(old, new, strict := false, manual_only := false, renames := NULL, match := 'text') AS TABLE
WITH planned AS (FROM _replay_plan(old, new, strict, manual_only, renames, match))
FROM _replay_report('planned');
