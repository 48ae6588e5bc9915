-- The `target` of a semantic relation whose dependent is tied to no words.
CREATE MACRO _wordless_target() AS -1;
