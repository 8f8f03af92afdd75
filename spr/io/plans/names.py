"""Finds stops by name, as the name comes back from a spreadsheet or a keyboard."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

from spr.front.cells import defused
from spr.io.text import quoted
from spr.model.errors import FAULTS_SHOWN


class Names:
    """The names of an instance's stops.

    Parameters
    ----------
    names
        One for each node, the depot first.
    """

    def __init__(self, names: Sequence[str]) -> None:
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._loose: dict[str, list[int]] = defaultdict(list)
        for node, name in enumerate(names):
            self._exact[name].append(node)
            for key in {_loosely(name), _loosely(defused(name))}:
                self._loose[key].append(node)

    def find(self, name: str, hint: int | None = None) -> list[int]:
        """The nodes of this name; only the hinted one, if it is among them.

        Parameters
        ----------
        name
            The name as a file has it.
        hint
            The node that the row's number or place suggests.
        """
        alike = self._loose.get(_loosely(name), [])
        return [hint] if hint in alike else self._exact.get(name) or alike

    def pair(self, earlier: Mapping[int, str]) -> dict[int, list[int]]:
        """The node that each stop of an earlier list has now, or none if it has been cancelled.

        Stops of one name, such as a customer's orders, are taken to have kept their order.

        Parameters
        ----------
        earlier
            The names by their numbers in the earlier list.
        """
        taken: set[int] = set()
        paired = {}
        for number, name in sorted(earlier.items()):
            paired[number] = [node for node in self.find(name) if node not in taken][:1]
            taken.update(paired[number])
        return paired

    @staticmethod
    def fault(name: str, nodes: list[int]) -> str:
        """Say why a name stands for no one stop.

        Parameters
        ----------
        name
            The name as a file has it.
        nodes
            What `find` gave.
        """
        return f"{f'{len(nodes)} stops are' if nodes else 'no stop is'} named {quoted(name)}."


def first_few(names: Sequence[str]) -> str:
    """Some names for a message.

    Parameters
    ----------
    names
        Any number of them.
    """
    return ", ".join(map(quoted, names[:FAULTS_SHOWN])) + (", ..." if len(names) > FAULTS_SHOWN else "")


def _loosely(name: str) -> str:
    key = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return key.lstrip("0") or "0" if key.isdecimal() else key  # a spreadsheet makes 7 of 007
