-- A decision, as it is quoted in an explanation.
CREATE MACRO _decision_text(value, kind, pattern, words) AS
concat(if(value, 'yes', 'no'), ' to ', kind, ' ', pattern, ' on ' || _quoted(nullif(words, '')));
