-- The value of one feature in a text of the form name=value|name=value, or null.
CREATE MACRO _feature(features, name) AS
[f[length(name) + 2:] FOR f IN string_split(features, '|') IF starts_with(f, name || '=')][1];
