"""Takes a column's title apart: into ideas, a unit and a number."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from spr.io.vocabulary import entries, ideas_by_word, plain, words_in

Pattern = frozenset[str]  # ideas that a title must all have

UNIT_IDEAS = frozenset({"hours", "minutes", "seconds", "mass", "volume", "distance", "degrees"})
_LONGEST_TITLE, _MOST_WORDS_IN_A_PHRASE = 100, 4
_BRACKETED = re.compile(r"([^(\[]+)[(\[](?:in |en |em )?([^)\]]*)[)\]]\W*")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# Shorter words would be found in any long word by chance.
_SHORT_PARTS = frozenset({"id", "nr", "no", "to", "tw", "kg", "kd", "ab", "by", "x", "y"})
_LINK = frozenset({"link"})


@dataclass(frozen=True)
class Title:
    """A column's title, understood.

    Parameters
    ----------
    stems
        Its plain forms, with and without its unit.
    words
        For each word, the ideas that it may stand for; none for an unknown word.
    unit
        The plain unit in its brackets or at its end, as in `Service (s)` and `latest_h`.
    number
        Its number, as in `Earliest 2`; 1 if it has none.
    texts
        Each of its words in its plain form.
    """

    stems: tuple[str, ...]
    words: tuple[frozenset[str], ...]
    unit: str = ""
    number: int = 1
    texts: tuple[str, ...] = ()

    @cached_property
    def ideas(self) -> frozenset[str]:
        """All that its words may stand for."""
        return frozenset().union(*self.words)

    def has(self, patterns: Iterable[Pattern]) -> bool:
        """Return whether it has all the ideas of some pattern.

        Parameters
        ----------
        patterns
            The patterns to try.
        """
        ideas = self.ideas
        return any(pattern <= ideas for pattern in patterns)

    def has_only(self, ideas: Collection[str]) -> bool:
        """Return whether each of its words may stand for one of these ideas.

        Parameters
        ----------
        ideas
            The ideas allowed.
        """
        return all(not word.isdisjoint(ideas) for word in self.words)


def patterns(listing: str) -> tuple[Pattern, ...]:
    """Return the patterns in one of the vocabulary's lists.

    Parameters
    ----------
    listing
        Such as "earliest, from time".
    """
    return tuple(frozenset(entry.split()) for entry in entries(listing))


@lru_cache(maxsize=4096)
def read_title(text: str, affix: str = "") -> Title:
    """Understand a title. `Service time (min)` and `SERVICETIME_MIN` come out alike.

    Parameters
    ----------
    text
        A cell of the header.
    affix
        A plain word that most titles of the table have, and that says nothing.
    """
    if len(text) > _LONGEST_TITLE:
        return Title((), (frozenset(),), texts=("",))
    known = ideas_by_word()
    stems, unit, aside = [plain(text)], "", []
    if bracketed := _BRACKETED.fullmatch(text):
        text, unit = bracketed[1], plain(bracketed[2])
        # "(kg)" and "(optional)" leave the meaning as it is, and "(from)" and "(2)" do not.
        meant = known.get(unit, frozenset())
        if unit.isdecimal() or not meant.isdisjoint(
            ("from", "to", "earliest", "latest", "pickup", "lat", "lon")
        ):
            aside, unit = [unit], ""
        else:
            stems.append(plain(text))
            aside = ["eur"] if "money" in meant or bracketed[2] in tuple("€$£") else []
    words = _joined_phrases(words_in(_CAMEL_HUMP.sub(" ", text.replace("#", " no ").replace("º", " "))))
    words = [part for word in words if word != affix for part in _parts(word)]
    if not bracketed and len(words) > 1 and not UNIT_IDEAS.isdisjoint(known.get(words[-1], ())):
        unit = words[-1]
        stems.append("".join(words[: -2 if words[-2] == "in" else -1]))
    words += aside
    numbers = [int(word) for word in words if word.isdecimal()]
    texts = tuple(word for word in words if not word.isdecimal())
    meanings = [known.get(word, frozenset()) for word in texts]
    for k in range(1, len(meanings) - 1):
        # In "Heure de livraison", "de" does not mean "from".
        if "link" in meanings[k]:
            meanings[k] -= {"from", "to", "vehicle", "id", "volume", "seconds", "date", "y"}
    return Title(tuple(stems), tuple(meanings), unit, numbers[-1] if numbers else 1, texts)


def _joined_phrases(words: list[str]) -> list[str]:
    """Join the words that the vocabulary knows as one, such as "not before" and "pick up"."""
    joined, start = [], 0
    while start < len(words):
        ends = range(min(len(words), start + _MOST_WORDS_IN_A_PHRASE), start + 1, -1)
        known = (end for end in ends if "".join(words[start:end]) in ideas_by_word())
        end = next((end for end in known if words[end - 1] != "s"), start + 1)  # time_s is in seconds
        joined.append("".join(words[start:end]))
        start = end
    return joined


def _parts(word: str) -> list[str]:
    """Take a compound apart. Failing that, split off a long known ending, as in "Versandgewicht"."""
    if word.isdecimal() or word in ideas_by_word():
        return [word]
    parts = _known_parts(word)
    ideas = {idea for part in parts if len(part) > 1 for idea in ideas_by_word()[part]}
    # A lone letter is an axis only in the likes of "xcoord".
    if parts and (min(map(len, parts)) > 1 or not ideas or ideas & {"position", "stop", "customer"}):
        return list(parts)
    for cut in range(2, len(word) - 4):
        if word[cut:] in ideas_by_word():
            return [word[:cut], word[cut:]]
    return [word]


@lru_cache(maxsize=4096)
def _known_parts(word: str) -> tuple[str, ...]:
    for cut in range(len(word), 0, -1):
        head, tail = word[:cut], word[cut:]
        if head not in _SHORT_PARTS and (len(head) < 3 or ideas_by_word().get(head, _LINK) == _LINK):
            continue
        if not tail:
            return (head,)
        # German and Dutch put an s between the parts: Öffnungszeit.
        if rest := _known_parts(tail) or (_known_parts(tail[1:]) if tail[0] == "s" else ()):
            return (head, *rest)
    return ()
