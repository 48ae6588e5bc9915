-- What a search needs of the rows of `gold` for $version.
SELECT sentence_id, version, verdict, analysis, analysis_hash FROM gold WHERE version = $version;
