-- A model's weights are multiplied by this and rounded, so that sums of them are exact.
CREATE MACRO _score_per_log_odds() AS 1024;
