-- Up to three different ones of a list of `examples`, as text.
CREATE MACRO _examples(examples) AS array_to_string(list_sort(list_distinct(examples))[:3], '; ');
