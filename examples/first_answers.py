"""Annotate with the library: say yes to the first question until one analysis remains, and draw it.

Run `tbstore demo` first. Its data is made up.
"""

import tbstore

store = tbstore.open("treebank.duckdb")
sentence = "1.0:22"
while (questions := store.discriminants(sentence, annotator="example")).num_rows:
    first = questions.to_pylist()[0]
    state = store.decide(sentence, yes=[first["id"]], annotator="example")
    print(f"yes to {first['kind']} {first['pattern']}: {state['n_remaining'][0]} left")
print(store.show(sentence, annotator="example"))
