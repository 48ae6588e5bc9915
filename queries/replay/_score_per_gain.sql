-- What a unit of gain counts beside a model's weights, which can then only break ties.
CREATE MACRO _score_per_gain() AS 1048576;
