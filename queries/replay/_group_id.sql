-- A short name for all suggestions that differ from their old trees in the same way. Without a difference, the cause
-- groups them. Sentences whose texts were edited stand apart.
CREATE MACRO _group_id(cause, blamed, names_changed) AS
md5(concat(if(cause = 'text_edited', cause, ''), coalesce(names_changed, concat(cause, ' ', blamed))))[:6];
