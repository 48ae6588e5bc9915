-- What an analysis gains for each unit of _weight. Decisions, which add 1 each, can then only break ties.
CREATE MACRO _gain_per_weight() AS 65536;
