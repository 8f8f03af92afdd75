"""The looks of a sheet in an XLS file of Excel 97 or later. Records are named as in Microsoft's [MS-XLS]."""

import struct
from collections.abc import Iterator

from spr.io.cell_faults import ErrorValue, UnsavedFormula
from spr.io.looks.found import Looks, Merge, Place
from spr.io.looks.number_formats import changes_meaning, shown_text
from spr.io.looks.ole import workbook_stream

_BOF, _EOF, _BOUND_SHEET, _FORMAT, _XF, _RECALC_ID = 0x809, 0x0A, 0x85, 0x41E, 0xE0, 0x1C1
_ROW, _MERGE_CELLS, _BOOL_ERR, _FORMULA, _NUMBER, _RK, _MUL_RK = 0x208, 0xE5, 0x205, 0x06, 0x203, 0x27E, 0xBD
_EXCEL_97 = b"\x00\x06"
_HIDDEN_ROW = 0x20
_NO_NUMBER = b"\xff\xff"  # ends a formula's result, whose first byte then tells its kind
_ERROR_RESULT, _BLANK_RESULT = 2, 3
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def xls_looks(content: bytes, sheet_name: str) -> Looks:
    """Read the looks of the sheet of that name.

    Parameters
    ----------
    content
        The file's bytes.
    sheet_name
        The sheet's name.
    """
    stream = workbook_stream(content)
    if stream[4:6] != _EXCEL_97:
        raise ValueError("it is older than Excel 97")
    book = list(_records(stream, 0))
    starts = {_text(body[7:], body[6]): _integer(body[:4]) for kind, body in book if kind == _BOUND_SHEET}
    codes = {body[:2]: _text(body[4:], _integer(body[2:4])) for kind, body in book if kind == _FORMAT}
    styles = [codes.get(body[2:4], "") for kind, body in book if kind == _XF]
    formats = {number: code for number, code in enumerate(styles) if changes_meaning(code)}

    looks = Looks()
    results: dict[Place, bytes] = {}
    for kind, body in _records(stream, starts[sheet_name]):
        place = (_integer(body[:2]), _integer(body[2:4]))
        if kind == _ROW and body[12] & _HIDDEN_ROW:
            looks.hidden_rows.add(place[0])
        elif kind == _MERGE_CELLS:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                looks.merges.append(Merge(top, left, bottom, right))
        elif kind == _BOOL_ERR and body[7]:
            looks.faults[place] = _error(body[6])
        elif kind == _FORMULA:
            results[place] = body[6:14]
        for column, (style, value) in enumerate(_numbers(kind, body), place[1]):
            if style in formats and (shown := shown_text(value, formats[style])):
                looks.shown[place[0], column] = shown

    for place, result in results.items():
        if _is(result, _ERROR_RESULT):
            looks.faults[place] = _error(result[2])
    # Programs that cannot calculate leave every result blank, and name no engine that calculated them.
    calculated = any(kind == _RECALC_ID for kind, _ in book)
    if not calculated and all(_is(result, _BLANK_RESULT) for result in results.values()):
        looks.faults |= dict.fromkeys(results, UnsavedFormula("=..."))
    return looks


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The kind and the body of each record of the part that starts here, without the charts inside it."""
    depth = 0
    while position < len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        position += 4 + size
        if kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
        elif depth == 1:
            yield kind, stream[position - size : position]
        if depth <= 0:
            return


def _numbers(kind: int, body: bytes) -> list[tuple[int, float]]:
    """The style and the value of each number in a record."""
    if kind == _NUMBER or (kind == _FORMULA and body[12:14] != _NO_NUMBER):
        return [struct.unpack_from("<Hd", body, 4)]
    if kind in (_RK, _MUL_RK):
        cells = body[4:10] if kind == _RK else body[4:-2]
        return [(style, _unpacked(packed)) for style, packed in struct.iter_unpack("<Hi", cells)]
    return []


def _unpacked(packed: int) -> float:
    """An RK number: 30 bits of an integer or of a double, a bit that tells which, and a bit for hundredths."""
    whole, hundredths = packed & 2, packed & 1
    value = float(packed >> 2) if whole else struct.unpack("<d", struct.pack("<4xi", packed & ~3))[0]
    return value / 100 if hundredths else value


def _integer(content: bytes) -> int:
    return int.from_bytes(content, "little")


def _text(content: bytes, length: int) -> str:
    wide = content[0] & 1
    return content[1:].decode("utf-16-le" if wide else "latin-1", errors="replace")[:length]


def _is(result: bytes, kind: int) -> bool:
    return result.endswith(_NO_NUMBER) and result[0] == kind


def _error(code: int) -> str:
    return ErrorValue(_ERRORS.get(code, "#N/A"))
