-- Whether the entry `e` is work of the sort that a replay writes, takes back, or must not write over.
CREATE MACRO _is_replayable(e) AS
e.action IN ('accept', 'reject', 'replay') OR e.action = 'decide' AND e.value IS NOT NULL;
