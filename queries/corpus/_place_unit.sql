-- How the places of two matching sentences are compared, given their texts: by the characters that _squeeze has
-- 'kept'; by their 'core' of letters and digits, if the punctuation differs; or by 'tokens', if the text was edited.
CREATE MACRO _place_unit(one, other) AS
CASE
    WHEN one = other THEN 'kept'
    WHEN _squeeze(one) = _squeeze(other) THEN 'kept'
    ELSE if(_bare_text(_squeeze(one)) = _bare_text(_squeeze(other)), 'core', 'tokens')
END;
