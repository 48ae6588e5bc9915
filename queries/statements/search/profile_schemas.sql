-- The columns of $profiles, in the order of their relations files.
SELECT profile_id, relation, name, field, type, is_key
FROM profile_columns
WHERE profile_id IN $profiles
ORDER BY profile_id, line;
