-- A made-up constraint set with an edge on every level, so that a level with nothing left on it does not end a
-- recursion. It is less than any real one.
CREATE MACRO _pacing_set() AS -1;
