"""Write a set of solutions back into an export, as `select` facts."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import and_

import numpy as np

from tbstore.candidates.lfg.collector import from_bits
from tbstore.formats.xle.choices import Space
from tbstore.formats.xle.reader import check_numbers, stored
from tbstore.formats.xle.terms import Export


def with_selects(source: str, numbers: Sequence[int]) -> tuple[str, int]:
    """The export with selects that leave these solutions, and how many they do leave.

    Selects are only conjoined, so they may leave more: the fewest that they can. With no numbers there are no selects.
    """
    with stored(source) as export:
        space = Space(export)
    check_numbers(numbers, space.size)
    names, remaining = _cover(space, numbers) if numbers else ([], space.every)
    return _replace(export, names), remaining.bit_count()


def _cover(space: Space, numbers: Sequence[int]) -> tuple[list[str], int]:
    bits = np.zeros(space.size, np.uint8)
    bits[np.asarray(numbers) - 1] = 1
    wanted = from_bits(bits)
    true = {a.name: a.context for a in space.alternatives if a.context & wanted == wanted}
    least = reduce(and_, true.values(), space.every)
    chosen, remaining = set(), space.every
    while remaining != least:
        _, _, name = min(((remaining & c).bit_count(), i, name) for i, (name, c) in enumerate(true.items()))
        chosen.add(name)
        remaining &= true[name]
    for name in true:
        if name in chosen and reduce(and_, (true[other] for other in chosen - {name}), space.every) == least:
            chosen.remove(name)
    return [name for name in true if name in chosen], least


def _replace(export: Export, names: Sequence[str]) -> str:
    source = export.record.text
    if not names and all(item[0] != "select" for item in export.equivalences):
        return source
    start, end = export.extent(export.equivalences)
    items, comments, position = [], [], start
    for item in export.equivalences:
        first, last = export.extent(item)
        comments += re.findall(r"%[^\r\n]*", source[position:first])
        if item[0] != "select":
            items.append(source[first:last])
        position = last
    comments += re.findall(r"%[^\r\n]*", source[position:end])
    items += [f"select({name}, 1)" for name in names]
    line = "\r\n\t" if "\r\n" in source else "\n\t"
    return source[:start] + line.join(["[", *comments, f",{line}".join(items), "]"]) + source[end:]
