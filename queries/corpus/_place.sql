-- One of three numbers for the same place, as the `place_unit` from _place_unit asks.
CREATE MACRO _place(place_unit, kept, core, vertex) AS
CASE place_unit WHEN 'kept' THEN kept WHEN 'core' THEN core ELSE vertex END;
