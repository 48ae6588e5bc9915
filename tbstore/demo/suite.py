"""The made-up sentences. Brackets mark constituents of the intended reading; otherwise the simplest tree is meant."""

from typing import NamedTuple


class MadeUpSentence(NamedTuple):
    """`flaw` says why no analysis of release 1.0 is right, and is empty if one is."""

    key: int
    words: tuple[str, ...]
    brackets: tuple[tuple[int, int], ...]
    grammatical: bool
    flaw: str

    @property
    def text(self) -> str:
        return " ".join(self.words)


# A star marks an ungrammatical sentence, and a flaw follows `#`. Keys count from 1.
_SUITE = """\
The dog barked.
Ada [saw the man] with the telescope.
Omar painted [the house with the red door.]
We saw [her duck.]
Time [flies like an arrow.]
[Fruit flies] like a banana.
The old [men and women] laughed.
They can fish.
The children ate.
The city [water tank] leaked.
The cat slept amidst the flowers.
She looked up the word. # "look up" is missing from the lexicon
*Her chased the dog. # the subject has the wrong case
*The dogs barks.
Mei [said Omar arrived] yesterday.
The teacher [read a story] in the garden.
She [fed her] [cat food.]
The farmer [sells [[fresh bread] and cheese]] at the market.
A student from the village [wrote a letter] on Monday.
Every child likes the [[little dog] at the farm.]
Open [the window in the kitchen.]
We [watched the birds on the lake] from the bridge.
He gave the girl a map of the town.
Ada and Omar will [wait at the station.]
The cook [bought rice and fruit] at the market.
The [[young woman] with the boat] sang loudly.
They think the rain will [arrive on Monday.]
Our neighbour [found the key] under a bench in the park.
Who opened the door?
Mei [found the old letter] in a small box on the wooden shelf behind the red door of the quiet room under the roof \
of the tall house beside the old church near the narrow bridge over the river by the little mill at the farm \
in the valley across the lake from the town.
"""


def sentences() -> list[MadeUpSentence]:
    return [_sentence(key, line) for key, line in enumerate(_SUITE.splitlines(), 1)]


def _sentence(key: int, line: str) -> MadeUpSentence:
    marked, _, flaw = line.partition(" # ")
    words: list[str] = []
    opened: list[int] = []
    brackets = []
    for word in marked.removeprefix("*").split():
        opened += [len(words)] * word.count("[")
        words.append(word.strip("[]"))
        brackets += [(opened.pop(), len(words)) for _ in range(word.count("]"))]
    return MadeUpSentence(key, tuple(words), tuple(brackets), not line.startswith("*"), flaw)
