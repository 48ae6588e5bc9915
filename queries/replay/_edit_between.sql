-- Where a list of words was edited: the `old` words from vertex `start` to `stop` became others, and later vertices
-- moved by `shift`.
CREATE MACRO _edit_between(old, new) AS
{
    start: coalesce([i - 1 FOR w, i IN old IF _squeeze(w) IS DISTINCT FROM _squeeze(new[i])][1], len(old)),
    stop: coalesce([i FOR w, i IN old IF _squeeze(w) IS DISTINCT FROM _squeeze(new[i - len(old) - 1])][-1], 0),
    shift: len(new) - len(old)
};
