-- One row for each token of each sentence.
--
-- form: The token.
-- tag: Its part of speech, if the parser was given one.
-- lemma: Its lemma, where the format has one.
CREATE VIEW tokens AS
SELECT sentence_id, token_start, token_end, form, char_start, char_end, tag, lemma
FROM _tokens;
