"""Cells that hold no value although they are not blank: errors, and formulas that were never calculated."""

import re

from spr.io.text import quoted

# A sheet saved as CSV spells its errors in the language of the program that saved it.
_ERRORS = {
    "English": "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED! #BUSY! "
    "#CONNECT! #UNKNOWN! #GETTING_DATA #ERROR!",
    "German": "#NV #BEZUG! #WERT! #ZAHL! #ÜBERLAUF!",
    "French": "#VALEUR! #NOM? #NOMBRE! #NUL!",
    "Spanish and Portuguese": "#N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #¡NUM! #¡NULO! #VALOR! #NOME? #NÚM! #NULO!",
    "Dutch": "#N/B #VERW! #WAARDE! #DEEL/0! #NAAM? #GETAL! #LEEG!",
    "Italian": "#RIF! #VALORE!",
}
_KNOWN = frozenset(" ".join(_ERRORS.values()).split())
# LibreOffice's numbered errors, and a number that was too wide for its column when it was copied.
_OTHER = re.compile(r"(?:ERR|FEHLER):\d{3}|#{5,}")


class ErrorValue(str):
    """The text of a cell that its workbook marks as an error, such as #N/A."""

    __slots__ = ()


class UnsavedFormula(str):
    """The text of a formula, such as =B2*2, whose result its workbook does not hold."""

    __slots__ = ()


def cell_fault(cell: str) -> str | None:
    """Why a cell of any table has no value, or None for an ordinary cell, blank or not.

    The answer goes after a column's title: `f"{title} {cell_fault(cell)}"`. Ask before the cell is changed
    in any way, and before it is compared with words for "blank": #N/A is an error in a CSV too.

    Parameters
    ----------
    cell
        The cell, just as the table gave it.
    """
    if isinstance(cell, UnsavedFormula):
        return f"is the formula {quoted(cell)} with no saved value; open the workbook and save it again"
    if cell.startswith(("#", "Err:", "Fehler:")) or isinstance(cell, ErrorValue):
        spelled = cell.upper()
        if isinstance(cell, ErrorValue) or spelled in _KNOWN or _OTHER.fullmatch(spelled):
            return f"shows the error {cell[:20]}; correct the cell, or empty it"
    return None
