-- The target of a restated property whose second word has no place in the new sentence. No candidate has it.
CREATE MACRO _lost_target() AS -2;
