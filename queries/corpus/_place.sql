-- One of three numbers for the same place, as the `yardstick` from _yardstick asks.
CREATE MACRO _place(yardstick, kept, core, vertex) AS
CASE yardstick WHEN 'kept' THEN kept WHEN 'core' THEN core ELSE vertex END;
