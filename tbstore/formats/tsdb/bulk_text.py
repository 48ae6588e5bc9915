"""Cut a column of long texts at ASCII characters, without making Python strings of them."""

import numpy as np
import pyarrow as pa

from tbstore.formats.slices import Numbers

_LONG = 1000  # bytes. Arrow copies its result again each time that it grows, which outweighs a Python loop from here on
_MAX_DIGITS = 18


class Texts:
    """The bytes of all the texts, one after another. Text `i` lies from `bounds[i]` to `bounds[i + 1]`.

    >>> texts = Texts(pa.array(["é@b", "@"]))
    >>> texts.find("@").tolist(), texts.bounds.tolist()
    ([2, 4], [0, 4, 5])
    >>> texts.cut(texts.bounds[:-1], texts.find("@")).to_pylist()
    ['é', '']
    """

    def __init__(self, column: pa.Array) -> None:
        column = column.cast(pa.large_string())
        _, offsets, data = column.buffers()
        bounds = np.frombuffer(offsets, np.int64, len(column) + 1, 8 * column.offset)
        self.bytes = np.frombuffer(data, np.uint8)[bounds[0] : bounds[-1]]
        self.bounds: Numbers = bounds - bounds[0]

    def find(self, character: str) -> Numbers:
        return np.flatnonzero(self.bytes == ord(character))

    def counts(self, places: Numbers) -> Numbers:
        """How many of these places, which are in order, each text has."""
        return np.diff(np.searchsorted(places, self.bounds))

    def cut(self, starts: Numbers, ends: Numbers) -> pa.Array:
        """These stretches, which are in order and do not overlap."""
        sizes = ends - starts
        if sizes.sum() < _LONG * len(sizes) or not len(sizes):
            return self.cut_in_place(starts, ends).take(np.arange(0, 2 * len(sizes), 2))
        view = self.bytes.data
        joined = b"".join([view[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)])
        return _array(np.append(0, sizes.cumsum()), joined)

    def words(self) -> tuple[Numbers, Numbers]:
        """The stretches between each text's blanks."""
        is_blank = self.bytes == ord(" ")
        is_start, is_end = np.append(True, is_blank), np.append(is_blank, True)
        is_start[self.bounds] = is_end[self.bounds] = True
        return np.flatnonzero(is_start[:-1] & ~is_blank), np.flatnonzero(is_end[1:] & ~is_blank) + 1

    def numbers(self, starts: Numbers, ends: Numbers) -> Numbers | None:
        """These stretches as numbers. None unless each is plain digits, and few enough for 64 bits."""
        sizes, numbers = ends - starts, np.zeros(len(starts), np.int64)
        if sizes.min(initial=1) < 1 or sizes.max(initial=0) > _MAX_DIGITS:
            return None
        for place in range(sizes.max(initial=0), 0, -1):
            digits = (self.bytes.take(ends - place, mode="clip") - np.uint8(ord("0"))) * (sizes >= place)
            if digits.max() > 9:
                return None
            numbers = numbers * 10 + digits
        return numbers

    def cut_in_place(self, starts: Numbers, ends: Numbers) -> pa.Array:
        """Nothing is copied: the stretches are the even rows, and what lies after each the odd ones."""
        return _array(np.append(np.column_stack([starts, ends]), len(self.bytes)), self.bytes)

    def without(self, starts: Numbers, ends: Numbers) -> pa.Array:
        """The texts with these stretches taken out. Each ends in the text that it starts in, or at its end."""
        rest = self.cut(np.append(0, ends), np.append(starts, len(self.bytes)))
        n_gone = np.append(0, (ends - starts).cumsum())[np.searchsorted(starts, self.bounds)]
        return _array(self.bounds - n_gone, rest.buffers()[2])


def as_one_text(utf8: bytes) -> pa.Array:
    return _array(np.array([0, len(utf8)], np.int64), utf8)


def _array(offsets: Numbers, data: object) -> pa.Array:
    return pa.Array.from_buffers(pa.large_string(), len(offsets) - 1, [None, pa.py_buffer(offsets), pa.py_buffer(data)])
