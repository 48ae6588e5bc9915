-- The place, at both ends, of a restated span that would cut a token of the new sentence. No candidate is there.
CREATE MACRO _cuts_a_token() AS -1;
