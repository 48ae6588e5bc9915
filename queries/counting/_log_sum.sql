-- The log of the sum of some numbers, from their `logs`, without overflow.
CREATE MACRO _log_sum(logs) AS
[top + ln(list_sum([exp(x - top) FOR x IN logs])) FOR top IN [list_max(logs)]][1];
