-- A share from 0 to 100. Of nothing it is 0, as in EVALB.
CREATE MACRO _percent(share, whole) AS
CASE WHEN whole = 0 THEN 0 ELSE 100 * share::DOUBLE / whole END;
