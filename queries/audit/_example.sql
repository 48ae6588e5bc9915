-- A sentence's name and some of its words, from a row with (version, corpus, key, words).
CREATE MACRO _example(r) AS
concat(r.version, ':', r.corpus, '/', r.key, ' ')
    || if(length(r.words) > 50, r.words[:30] || '…' || r.words[-18:], coalesce(r.words, ''));
