"""Operations on whole arrays give what loops over dictionaries give."""

from random import Random

import numpy as np

from tbstore.candidates.arrays import distinct


def test_distinct_rows_are_numbered_as_they_appear_however_large_their_values():
    random = Random(0)
    kinds = [(0, 1, 2), (0, 1, 2**31 - 1), (-1, 0, 1), (0, 2**31, 2**32), (-(2**63), 0, 2**63 - 1)]
    for _ in range(200):
        columns = [random.choices(random.choice(kinds), k=30) for _ in range(random.randint(1, 4))]
        rows = list(zip(*columns, strict=True))
        known = list(dict.fromkeys(rows))
        numbers, firsts = distinct(*map(np.array, columns))
        assert numbers.tolist() == list(map(known.index, rows))
        assert firsts.tolist() == list(map(rows.index, known))
