"""What a column counts, so that "Weight (kg)" in a stop list meets "Max load (t)" in a fleet table."""

from collections.abc import Collection
from typing import NamedTuple

from spr.io.cells.amounts import unit_called
from spr.io.columns.titles import Title
from spr.io.vocabulary import ideas_by_word

_MEASURES = ("mass", "volume")


class Quantity(NamedTuple):
    """What a column counts.

    Parameters
    ----------
    goods
        The stems of the words that name it, such as "pallets" or "frozen".
    measure
        "mass", "volume", or nothing.
    unit
        The word for its unit, such as "kg", or nothing.
    """

    goods: frozenset[str] = frozenset()
    measure: str = ""
    unit: str = ""

    @property
    def is_nameless(self) -> bool:
        """Whether it could be anything, as "demand" and "capacity" can."""
        return not self.goods and not self.measure

    def in_unit(self, unit: str) -> "Quantity":
        """Return the quantity with the unit that its cells have. "Capacity" over "800 kg" is a mass.

        Parameters
        ----------
        unit
            The word for that unit, or nothing.
        """
        kind = unit_called(unit).kind
        if not unit or not self.is_nameless:
            return self._replace(unit=unit)
        return (
            Quantity(measure=kind, unit=unit) if kind in _MEASURES else Quantity(frozenset([kind]), "", unit)
        )

    def is_same(self, other: "Quantity") -> bool:
        """Return whether two columns count the same thing, though perhaps in different units.

        Parameters
        ----------
        other
            What the other column counts.
        """
        if self.goods != other.goods:
            return False
        # "Frozen (kg)" is "Frozen", but "Weight" is not "Demand".
        return self.measure == other.measure or (bool(self.goods) and "" in (self.measure, other.measure))


def quantity_of(title: Title, passed_over: Collection[str]) -> Quantity:
    """Return what a column counts, by its title.

    Parameters
    ----------
    title
        The title.
    passed_over
        The ideas that say what the column is for, and not what it counts.
    """
    words = dict(zip(title.texts, title.words, strict=True))
    if title.unit and title.unit not in words:
        words[title.unit] = ideas_by_word().get(title.unit, frozenset())
    goods, measure, unit = set(), "", ""
    for word, ideas in words.items():
        stem = unit_called(word).kind
        if "weight" in ideas:
            measure = "mass"
        elif "bulk" in ideas:
            measure = "volume"
        elif not ideas.isdisjoint(_MEASURES):
            measure, unit = "mass" if "mass" in ideas else "volume", word
        elif word == title.unit and stem in _MEASURES:
            measure, unit = stem, word
        elif ideas.isdisjoint(("quantity", "how_many", "link", "id", *passed_over)):
            goods.add(stem)
    return Quantity(frozenset(goods), measure, unit)


def conversion(unit: str, into: str) -> float | None:
    """Return what amounts in one unit are multiplied by to give another, or None if they can't be.

    Parameters
    ----------
    unit, into
        Words such as "t" and "kg". An amount without a unit is taken to be in the other's.
    """
    if not unit or not into:
        return 1.0
    one, other = unit_called(unit), unit_called(into)
    return one.size / other.size if one.kind == other.kind else None
