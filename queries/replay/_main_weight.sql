-- The weight of a labelled span or an arc. It is more than all the chains and bracketings of a tree weigh together.
CREATE MACRO _main_weight() AS 4096;
