-- The weight of each discriminant of $sentence that its model knows.
WITH one_sentence AS (SELECT $sentence::BIGINT AS sentence_id)
SELECT id, weight FROM _candidate_weights('one_sentence') WHERE sentence_id = $sentence;
