"""A brute-force search that shares no code with the index."""

import unicodedata
from itertools import groupby

_LATIN = str.maketrans({"v": "u", "j": "i"})
_ALL = str.maketrans({"ς": "σ", "æ": "ae", "œ": "oe", "ʼ": " "})


def words(text, lang):
    bare = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    plain = bare.lower().translate(_ALL).translate(_LATIN if lang == "la" else {})
    return ["".join(run) for is_word, run in groupby(plain, str.isalnum) if is_word]


class Scan:
    """`passages` are the texts of one work's finest units, in order."""

    def __init__(self, passages, lang):
        pairs = [(word, at) for at, text in enumerate(passages) for word in words(text, lang)]
        self.words, self._owners = [word for word, _ in pairs], [at for _, at in pairs]

    def passages(self, phrase, reach=1):
        starts = (at for at, word in enumerate(self.words) if word == phrase[0])
        return {self._owners[at] for at in starts if self._goes_on(at, phrase[1:], reach)}

    def _goes_on(self, at, rest, reach):
        return not rest or any(
            self.words[then] == rest[0] and self._goes_on(then, rest[1:], reach)
            for then in range(at + 1, min(at + reach + 1, len(self.words)))
        )

    def samples(self, rng, count):
        """Phrases of one to four words, as often as the text has them."""
        starts = (rng.randrange(len(self.words) - 4) for _ in range(count))
        return [self.words[at : at + rng.choice([1, 1, 2, 3, 4])] for at in starts]
