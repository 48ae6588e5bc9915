-- The names of types, categories and rules that the words of $version have in any analysis.
SELECT DISTINCT kind, if(kind IN ('lexical', 'tag'), string_split(pattern, ''': ')[-1], pattern)
FROM _candidates
SEMI JOIN (FROM _sentences WHERE version = $version) USING (sentence_id)
WHERE kind IN ('lexical-type', 'lexical-entry', 'lexical', 'tag', 'morphological') OR kind = 'rule' AND on_word;
