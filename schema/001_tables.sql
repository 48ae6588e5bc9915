-- The tables. All are private: users query the views in queries/, which document each column.
-- There are no keys or indexes, which would slow bulk loading. Rows are written in the order of their sentences,
-- so DuckDB's min-max statistics find one sentence's rows quickly.

CREATE TABLE _meta (name VARCHAR NOT NULL, value VARCHAR NOT NULL);

-- The next free id of each kind. Ids are never used twice, even after a version is dropped.
CREATE TABLE _counters (name VARCHAR NOT NULL, next BIGINT NOT NULL);
INSERT INTO _counters VALUES ('source', 1), ('sentence', 1), ('entry', 1);

CREATE TABLE _versions (
    version VARCHAR NOT NULL,
    grammar VARCHAR,
    grammar_digest VARCHAR,
    imported_at TIMESTAMP NOT NULL
);
CREATE TABLE _lexicon (version VARCHAR NOT NULL, entry VARCHAR NOT NULL, type VARCHAR NOT NULL);
CREATE TABLE _types (version VARCHAR NOT NULL, type VARCHAR NOT NULL, supertype VARCHAR NOT NULL);

CREATE TABLE _sources (
    source_id BIGINT NOT NULL,
    version VARCHAR NOT NULL,
    corpus VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    digest VARCHAR NOT NULL,
    annotator VARCHAR,
    imported_at TIMESTAMP NOT NULL
);

-- A source's lines as they were written, so that what the other tables have no column for is not lost.
CREATE TABLE _source_lines (
    source_id BIGINT NOT NULL,
    part VARCHAR NOT NULL,
    line BIGINT NOT NULL,
    content VARCHAR NOT NULL USING COMPRESSION zstd
);

CREATE TABLE _sentences (
    sentence_id BIGINT NOT NULL,
    source_id BIGINT NOT NULL,
    version VARCHAR NOT NULL,
    corpus VARCHAR NOT NULL,
    key VARCHAR NOT NULL,
    text VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    formalism VARCHAR NOT NULL,
    packing VARCHAR NOT NULL,
    n_analyses HUGEINT,
    n_tokens INTEGER NOT NULL,
    has_semantics BOOLEAN NOT NULL,
    grammatical BOOLEAN,
    readings BIGINT,
    error VARCHAR,
    comment VARCHAR,
    fingerprint BIGINT,
    source VARCHAR USING COMPRESSION zstd, -- its record as written; packed choices are unpacked from this
    hashes VARCHAR[], -- of all the analyses of packed choices
    -- Element i is about the stretch from vertex i - 1 to vertex i.
    words VARCHAR[] NOT NULL,
    char_starts INTEGER[] NOT NULL,
    char_ends INTEGER[] NOT NULL
);

CREATE TABLE _tokens (
    sentence_id BIGINT NOT NULL,
    token_start INTEGER NOT NULL,
    token_end INTEGER NOT NULL,
    form VARCHAR NOT NULL,
    char_start INTEGER NOT NULL,
    char_end INTEGER NOT NULL,
    tag VARCHAR,
    lemma VARCHAR
);

CREATE TABLE _analyses (
    sentence_id BIGINT NOT NULL,
    analysis INTEGER NOT NULL,
    analysis_hash VARCHAR NOT NULL,
    score DOUBLE,
    root VARCHAR,
    source_key VARCHAR,
    source VARCHAR USING COMPRESSION zstd,
    matrix VARCHAR USING COMPRESSION zstd,
    edited BOOLEAN NOT NULL DEFAULT false -- a person's correction, numbered after the parser's analyses
);

CREATE TABLE _nodes (
    sentence_id BIGINT NOT NULL,
    analysis INTEGER NOT NULL,
    node INTEGER NOT NULL,
    parent INTEGER,
    label VARCHAR NOT NULL,
    token_start INTEGER NOT NULL,
    token_end INTEGER NOT NULL,
    word VARCHAR,
    type VARCHAR,
    lemma VARCHAR,
    tag VARCHAR,
    relation VARCHAR,
    features VARCHAR,
    path VARCHAR,
    positions INTEGER[],
    antecedent INTEGER,
    char_start INTEGER,
    char_end INTEGER,
    -- These follow from `parent`, and are kept for searching.
    depth INTEGER NOT NULL,
    place INTEGER,
    place_from_end INTEGER,
    leaf_start INTEGER NOT NULL,
    leaf_end INTEGER NOT NULL
);

CREATE TABLE _predicates (
    sentence_id BIGINT NOT NULL,
    analysis INTEGER NOT NULL,
    predicate INTEGER NOT NULL,
    label VARCHAR NOT NULL,
    token_start INTEGER,
    token_end INTEGER,
    char_start INTEGER,
    char_end INTEGER,
    constant VARCHAR,
    features VARCHAR
);

CREATE TABLE _dependencies (
    sentence_id BIGINT NOT NULL,
    analysis INTEGER NOT NULL,
    joins VARCHAR NOT NULL,
    head INTEGER,
    relation VARCHAR NOT NULL,
    dependent INTEGER,
    value VARCHAR
);

CREATE TABLE _choices (
    sentence_id BIGINT NOT NULL,
    choice INTEGER NOT NULL,
    alternative VARCHAR NOT NULL,
    condition VARCHAR NOT NULL,
    context BIT NOT NULL
);

-- Closed forests: see Chain and Edge in tbstore/records.py.
CREATE TABLE _chains (
    sentence_id BIGINT NOT NULL,
    chain INTEGER NOT NULL,
    token_start INTEGER NOT NULL,
    token_end INTEGER NOT NULL,
    splits INTEGER[] NOT NULL,
    labels VARCHAR[] NOT NULL,
    word VARCHAR,
    type VARCHAR,
    hash UBIGINT NOT NULL,
    candidates INTEGER[] NOT NULL
);

CREATE TABLE _edges (
    sentence_id BIGINT NOT NULL,
    head INTEGER NOT NULL,
    level INTEGER NOT NULL,
    first INTEGER NOT NULL,
    second INTEGER NOT NULL,
    chain INTEGER NOT NULL
);

-- A list of one analysis has no rows here. All its candidates are trivial, so they are derived when asked for.
CREATE TABLE _candidates (
    sentence_id BIGINT NOT NULL,
    id INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    pattern VARCHAR NOT NULL,
    token_start INTEGER NOT NULL,
    token_end INTEGER NOT NULL,
    target INTEGER,
    anchor INTEGER NOT NULL,
    target_anchor INTEGER,
    words VARCHAR,
    on_word BOOLEAN NOT NULL,
    asked BOOLEAN NOT NULL, -- it is not trivial, and is worth putting to a person
    folded BOOLEAN NOT NULL DEFAULT false, -- a shorter one of its kind is true of the same analyses
    tier INTEGER NOT NULL, -- lower tiers are asked first
    n_analyses HUGEINT NOT NULL,
    context BIT
);

-- The models that `rank` trains, each named after its version.
CREATE TABLE _models (model VARCHAR NOT NULL, formalism VARCHAR NOT NULL);
CREATE TABLE _weights (
    model VARCHAR NOT NULL,
    formalism VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    pattern VARCHAR NOT NULL,
    weight DOUBLE NOT NULL
);
-- The most probable analysis of each ambiguous sentence whose model knows any of its discriminants.
CREATE TABLE _ranked (sentence_id BIGINT NOT NULL, analysis INTEGER NOT NULL);

-- All human work. Rows are only ever added.
CREATE TABLE _log (
    entry_id BIGINT NOT NULL,
    step BIGINT NOT NULL, -- entries of one step are undone together
    sentence_id BIGINT NOT NULL,
    annotator VARCHAR NOT NULL,
    action VARCHAR NOT NULL,
    origin VARCHAR NOT NULL,
    made_at TIMESTAMP,
    tree_version INTEGER,
    superseded BOOLEAN NOT NULL DEFAULT false, -- by a later tree version in the same profile
    kind VARCHAR,
    pattern VARCHAR,
    token_start INTEGER,
    token_end INTEGER,
    target INTEGER,
    value BOOLEAN,
    analyses INTEGER[],
    started_at TIMESTAMP,
    seconds DOUBLE, -- spent on the step; only its last entry has them
    confidence INTEGER,
    comment VARCHAR,
    phrase UBIGINT, -- of a decision's words, so that those on the same words are found without reading sentences
    undoes BIGINT,
    first_origin VARCHAR, -- of replayed work, before its first replay
    replayed_from BIGINT, -- a sentence
    -- The entry that records a replay has the rest. Its `analyses` hold the suggestion.
    outcome VARCHAR,
    replays BIGINT, -- the entry that was the last word on the old sentence
    judged_in BIGINT, -- the sentence that has the last verdict, which may be some releases back
    signature VARCHAR, -- of what was written, so that repeating the replay writes nothing
    difference VARCHAR
);

-- Decisions made from markup, for every annotator. They are numbered with the log's entries, but are nobody's work.
CREATE TABLE _blazes (
    entry_id BIGINT NOT NULL,
    step BIGINT NOT NULL, -- those of one step state one thing, such as "one of these", and give way together
    sentence_id BIGINT NOT NULL,
    kind VARCHAR NOT NULL,
    pattern VARCHAR NOT NULL,
    token_start INTEGER NOT NULL,
    token_end INTEGER NOT NULL,
    target INTEGER,
    value BOOLEAN NOT NULL,
    score DOUBLE NOT NULL,
    reason VARCHAR NOT NULL,
    made_at TIMESTAMP NOT NULL,
    lifted BIGINT -- the place in the log at which it was lifted for everyone
);
