"""The quick way to squeeze a text gives what the general one gives."""


def test_quick_squeezing_is_the_same_for_each_character(store):
    texts = [f"A {c}{c}e={c}" for c in map(chr, range(1, 0x3100))]
    query = "SELECT count(*) AS n FROM unnest(?) AS texts (t) WHERE _squeeze_quickly(t) = _squeeze(t)"
    assert store.sql(query, [texts]).to_pylist() == [{"n": len(texts)}]
