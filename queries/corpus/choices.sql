-- One row for each alternative of each packed choice of an XLE sentence.
--
-- choice: The choice's number in its sentence.
-- alternative: The alternative's name.
-- condition: The context in which the choice is made, as the file has it.
-- context: One bit for each analysis, the first leftmost, set where the alternative is taken.
CREATE VIEW choices AS
SELECT sentence_id, choice, alternative, condition, context
FROM _choices;
