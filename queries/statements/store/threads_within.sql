-- How many threads fit in the memory $limit. Each keeps buffers for every join and count, which cannot spill.
SELECT least(current_setting('threads'), greatest(parse_formatted_bytes($limit) // 125_000_000, 1));
