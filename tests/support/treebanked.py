"""The real sets in which people chose among packed analyses."""

# version: (its folder, its grammar)
SETS = {
    "zhong": ("tsdb/zhong/forest", "tsdb/zhong/grammar/cmn/zhs"),
    "indra": ("tsdb/indra/new", "tsdb/indra/grammar-2014"),
    "singlish": ("tsdb/erg/singlish", None),
    "norwegian": ("xle/mrs/nb", None),
    "georgian": ("xle/mrs/ka", None),
}


def import_sets(store, corpora):
    for version, (folder, grammar) in SETS.items():
        store.import_files(corpora / folder, version, grammar=grammar and corpora / grammar)
    return store
