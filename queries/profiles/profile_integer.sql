-- A field of a profile's line, counted from 1, as a whole number. Null if it is not one.
CREATE MACRO profile_integer(content, field) AS
-- A cast alone would round 1.5.
try_cast(regexp_extract(split_part(content, '@', field), '^ *[-+]?\d+ *$') AS BIGINT);
