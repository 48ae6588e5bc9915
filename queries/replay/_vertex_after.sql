-- An old vertex after an `edit` from _edit_between, or null if it lay among words whose number changed. Words that are
-- put in at the very vertex go after a span that ends there, and before one that starts there.
CREATE MACRO _vertex_after(edit, vertex, is_end) AS
CASE
    WHEN edit.shift = 0 OR vertex < edit.start OR vertex = edit.start AND (is_end OR vertex < edit.stop) THEN vertex
    WHEN vertex >= edit.stop THEN vertex + edit.shift
END::INTEGER;
