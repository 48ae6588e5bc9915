-- One row for each sentence of version `old` and each annotator who has work on it: the `outcome` of carrying that
-- work to version `new`, how many analyses remain there, and the `suggestion` nearest to the accepted tree.
-- Nothing is written.
CREATE MACRO replay(old, new, strict := false) AS TABLE
WITH planned AS (FROM _replay_plan(old, new, strict))
FROM _replay_report('planned');
