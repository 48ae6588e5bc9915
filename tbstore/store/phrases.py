"""A number for the words between two vertices, the same wherever they occur and whatever their case.

The log keeps it with each decision, so the formula is part of the file format: the words' hashes are the coefficients
of a polynomial. Any stretch then costs one subtraction, however long it is.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.candidates.chains import labels_hash
from tbstore.formats.slices import Numbers

_BASE = 0x9E3779B97F4A7C15
_INVERSE = pow(_BASE, -1, 1 << 64)


def phrases(words: pa.Array, sentences: Numbers, starts: Numbers, ends: Numbers) -> pa.Array:
    """For each span, in that row of `words`. Null where it has no words.

    >>> words = pa.array([["Old", None, "dogs"], ["dogs", "old", "dogs"]])
    >>> phrases(words, *np.array([(0, 0, 3), (1, 1, 9), (1, 0, 2), (0, 1, 2)]).T).to_pylist()
    [13070027414537891918, 13070027414537891918, 16069968881240935798, None]
    """
    encoded = words.flatten().dictionary_encode()
    distinct = np.array(list(map(labels_hash, encoded.dictionary.to_pylist())), np.uint64)
    hashes = distinct[np.asarray(encoded.indices.drop_null())]
    powers, inverses = (np.full(len(hashes) + 1, base, np.uint64).cumprod() for base in (_BASE, _INVERSE))
    sums = np.append(np.uint64(0), (hashes * powers[:-1]).cumsum())

    sizes = np.asarray(pc.list_value_length(words))
    n_before = np.append(0, np.asarray(encoded.is_valid()).cumsum())
    offsets = (sizes.cumsum() - sizes)[sentences]
    firsts, lasts = (n_before[offsets + vertices.clip(0, sizes[sentences])] for vertices in (starts, ends))
    return pa.array((sums[lasts] - sums[firsts]) * inverses[firsts], mask=lasts <= firsts)
