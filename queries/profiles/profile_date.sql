-- A field of a profile's line, counted from 1, as a timestamp. Null if it is not a date. The day comes first, unless a
-- year of four digits or a month's name does. Years of two digits run from 1993.
CREATE MACRO profile_date(content, field) AS
-- Each list of one stands for a variable, which a scalar macro cannot have.
[lower(split_part(content, '@', field))]
.list_transform(lambda written: {
    parts: regexp_extract_all(regexp_replace(written, '\d{1,2}:\d\d.*', ''), '\d+|[a-z]{3,}'),
    clock: coalesce(nullif(regexp_extract(written, '\d{1,2}:\d\d(:\d\d)?'), ''), '0:00')
})
.list_transform(lambda seen: {
    ymd: CASE
        WHEN len(seen.parts) = 2 AND len(seen.parts[1]) = 4 AND seen.parts[1] < 'a' THEN seen.parts || ['1']
        WHEN len(seen.parts) = 2 THEN [seen.parts[2], seen.parts[1], '1']
        WHEN len(seen.parts) <> 3 THEN NULL
        WHEN seen.parts[1] >= 'a' THEN [seen.parts[3], seen.parts[1], seen.parts[2]]
        WHEN len(seen.parts[1]) = 4 THEN seen.parts
        ELSE list_reverse(seen.parts)
    END,
    clock: seen.clock
})
.list_transform(lambda put: try(
    make_date(
        put.ymd[1]::INTEGER
        + CASE WHEN len(put.ymd[1]) > 2 THEN 0 WHEN put.ymd[1]::INTEGER >= 93 THEN 1900 ELSE 2000 END,
        coalesce(try_cast(put.ymd[2] AS INTEGER), month(try_strptime(put.ymd[2][:3], '%b'))),
        put.ymd[3]::INTEGER
    ) + put.clock::TIME
))[1];
