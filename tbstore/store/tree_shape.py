"""Where each node stands in its tree, so that every relation of a search pattern is a comparison of two rows."""

import numpy as np
import numpy.typing as npt
import pyarrow as pa

Numbers = npt.NDArray[np.int64]


def shape_columns(nodes: pa.Table) -> dict[str, pa.Array]:
    """`nodes` holds whole trees in preorder, one after another.

    >>> shape = shape_columns(pa.table({"node": [0, 1, 2, 3, 0], "parent": [None, 0, 1, 0, None]}))
    >>> {name: column.to_pylist() for name, column in shape.items()}  # doctest: +NORMALIZE_WHITESPACE
    {'depth': [0, 1, 2, 1, 0], 'place': [None, 1, 1, 2, None], 'place_from_end': [None, 2, 1, 1, None],
     'leaf_start': [0, 0, 0, 1, 0], 'leaf_end': [2, 1, 1, 2, 1]}
    """
    rows = np.arange(nodes.num_rows)
    first_row = rows - nodes["node"].to_numpy()
    parents = nodes["parent"].fill_null(-1).to_numpy()
    is_top = parents < 0
    mothers = np.where(is_top, rows, first_row + parents)

    daughters = rows[~is_top]
    daughters = daughters[np.argsort(mothers[daughters], kind="stable")]
    n_daughters = np.bincount(mothers[daughters], minlength=len(rows))
    ends = n_daughters.cumsum()
    from_end = np.zeros_like(rows)
    from_end[daughters] = ends[mothers[daughters]] - np.arange(len(daughters))

    is_leaf = n_daughters == 0
    leaves_before = is_leaf.cumsum() - is_leaf
    last_daughters = rows.copy()
    last_daughters[~is_leaf] = daughters[ends[~is_leaf] - 1]
    last_leaves, _ = _follow(last_daughters)
    return {
        "depth": pa.array(_follow(mothers)[1], pa.int32()),
        "place": pa.array(n_daughters[mothers] - from_end + 1, pa.int32(), mask=is_top),
        "place_from_end": pa.array(from_end, pa.int32(), mask=is_top),
        "leaf_start": pa.array(leaves_before - leaves_before[first_row], pa.int32()),
        "leaf_end": pa.array(leaves_before[last_leaves] + 1 - leaves_before[first_row], pa.int32()),
    }


def _follow(pointers: Numbers) -> tuple[Numbers, Numbers]:
    """Where each chain of pointers ends, at a row that points at itself, and its length. Each round doubles a step."""
    steps = (pointers != np.arange(len(pointers))).astype(np.int64)
    for _ in range(len(pointers).bit_length()):
        further = steps[pointers]
        if not further.any():
            break
        steps, pointers = steps + further, pointers[pointers]
    return pointers, steps
