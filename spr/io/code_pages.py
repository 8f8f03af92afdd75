"""Guesses the Windows code page of text that is not UTF-8.

charset-normalizer tells alphabets apart, but needs running text to choose among the Latin code pages, and a stop
list has only a few names. So those are judged by spelling: a word fits a language if the language has all its
accented letters, and none stands where the language never puts it.
"""

# ruff: noqa: RUF001 (the Turkish i without a dot is meant)

import re
from typing import NamedTuple


class _Language(NamedTuple):
    code_page: str
    letters: str
    never: str = "$^"  # a pattern, in which V is a plain vowel and C a plain consonant


# On a tie the earlier wins.
_LANGUAGES = {
    "German": _Language("cp1252", "äöüßé"),
    "French": _Language(
        "cp1252",
        "àâçèéêëîïôùûüÿœ",
        "à.|è(?!C{1,2}e|s$|[qg]ue)|[aeo]è|^è[^v]|ê(?![tmcnvlpq])|â(?![tcgnmlpbqr])|î(?![tlmnc])|[^aoiu]ï|^ï"
        "|[^aeiou]ë|ç(?![aouô])|ù.|[^o]ù|û(?![tlrcn])|œ(?![ui])",
    ),
    "Spanish": _Language("cp1252", "áéíóúñüºª", "ñ(?![aeiouáéíóú])|Cñ|[ºª].|V[ºª]"),
    "Portuguese": _Language(
        "cp1252",
        "áàâãçéêíóôõúºª",
        "à.|ã(?![oe]|s?$)|õ(?!e)|ç(?![aouãõáóú])|â(?![nm])|ê(?![nmslvxrd]|$)|[ºª].|V[ºª]",
    ),
    "Italian": _Language("cp1252", "àèéìòóù", "[àèìòù].|[aeo][àèìòù]|iè"),
    "Catalan": _Language("cp1252", "àçèéíïòóúü", "[àèò]V|[aeo][àèò]|Cï|iè$|ç(?![aouàó]|$)|[kw]"),
    "Dutch": _Language("cp1252", "éèëïöü", "[^aeiou][ëï]|è(?!Ce)"),
    "Danish and Norwegian": _Language(
        "cp1252", "æøåé", "[aiouy][æø]|eæ|eø(?!y|$)|[æø][aiou]|[æø]e(?!n?$|rne|t$)"
    ),
    "Swedish and Finnish": _Language("cp1252", "åäöéšž"),
    "Estonian": _Language("cp1252", "äöõüšž", "[cqwxyz]|õ$|öõ|.{5}õ[^ehgjlu]"),
    "Turkish": _Language("cp1254", "çğıİöşüâîû", "^ğ|Cğ|[eiouöü]C+ı|[aeiou]ı|ı[aeiou]|[qwx]|[^klg]â|[îû]."),
    "Polish": _Language("cp1250", "ąćęłńóśźż", "ńV|[ćśź][aeiou]|^[ąęń]|[aeou][ąę]|[vqx]"),
    "Czech": _Language(
        "cp1250", "áčďéěíňóřšťúůýž", "[^bdfmnptv]ě|^[ěůý]|V[ůý]|[ůý]V|[lnrsj]ř|[ďťň][eiy]|[wqx]"
    ),
    "Slovak": _Language("cp1250", "áäčďéíĺľňóôŕšťúýž", "V[ĺŕý]|[ĺŕý]V|^[ĺŕý]|[ĺŕ]$|[ďťň][eiy]|[wqx]"),
    "Hungarian": _Language("cp1250", "áéíóöőúüű", "[őű]V|[aeou]ű|[wqx]"),
    "Croatian and Slovene": _Language("cp1250", "čćđšž", "đ(?![aeiour])|đi[au]|[qwxy]"),
    "Romanian": _Language("cp1250", "ăâîşţ", "Cî|â[jkdhfv]|â$|[kwqy]"),
    "Lithuanian": _Language("cp1257", "ąčęėįšųūž", "[qwx]|[aeou][ąęėįųū]|[ąęėįųū]V|ę(?![sž]|$)"),
    "Latvian": _Language("cp1257", "āčēģīķļņšūž", "[qwxy]|[āēīū]V"),
    "Icelandic and Faroese": _Language(
        "cp1252", "áðéíóúýþæöø", "^ð|(?![rgf])Cð|þ(?![aeiouyáéíóúýæörvj])|[cqwz]"
    ),
    "Estonian, in the Baltic page": _Language("cp1257", "äöõüšž", "[cqwxyz]|õ$"),
    "Albanian": _Language("cp1252", "çë", "w"),
}
_LAST_COMMON_WESTERN = "Swedish and Finnish"  # the languages up to here may mix freely
_VOWEL, _CONSONANT = "[aeiouy]", "[b-df-hj-np-tv-xz]"
_LATIN_PAGES = ["cp1252", "cp1250", "cp1254", "cp1257"]
_ALL_PAGES = [
    *_LATIN_PAGES,
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gbk",
    "cp949",
    "cp950",
]

# Letters, and every byte that is a letter in some Latin code page.
_WORD = re.compile(
    rb"[A-Za-z\x8a\x8c-\x8f\x9a\x9c-\x9f\xa3\xa5\xaa\xaf\xb3\xb9\xba\xbc\xbe-\xd6\xd8-\xff]{3,}"
)
# Other alphabets, read as Western, show as runs of accented letters or as symbols inside words.
_ACCENT_RUN = re.compile(r"[\xa1-\xff]{4}")
_GARBLED = re.compile(r"[^\W\d][£¥³¹¿¾¼¯][a-z]|(?<!\w)[£¥¯][a-zó]|[\x80-\x9f\ufffd]")
_BYTES_SAMPLED = 20_000


def guess_code_page(content: bytes) -> str:
    """Name the likeliest encoding of bytes that are not valid UTF-8.

    Parameters
    ----------
    content
        The file's bytes.
    """
    # UTF-8 with a stray byte: a code page would garble every other accent.
    lenient = content.decode("utf-8", errors="replace")
    strays = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", errors="ignore")) - strays > strays:
        return "utf-8"

    sample = _accented_cells(content)
    words = {word for word in _WORD.findall(sample) if not word.isascii()}
    latin_page, fitting = _best_latin_page(words)
    western = sample.decode("cp1252", errors="replace")
    mostly_latin = 2 * _accents(b"".join(fitting)) > _accents(b"".join(set(sample.split())))
    if mostly_latin or not (_ACCENT_RUN.search(western) or _GARBLED.search(western)):
        return "cp1252" if sample.decode(latin_page, errors="replace") == western else latin_page

    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    legible = [page for page in _ALL_PAGES if not _GARBLED.search(sample.decode(page, errors="replace"))]
    best = from_bytes(sample, cp_isolation=legible).best() if legible else None
    return best.encoding if best else next(iter(legible), "cp1252")


def _accented_cells(content: bytes) -> bytes:
    """A table is mostly digits, which would drown the few words that tell the language."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 100) if first else 0
    cells = re.split(rb"[\r\n\t,;]", content[start : start + 1_000_000])
    return b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))[:_BYTES_SAMPLED]


def _accents(text: bytes) -> int:
    return sum(byte >= 0x80 for byte in text)


def _best_latin_page(words: set[bytes]) -> tuple[str, set[bytes]]:
    """Return the code page, and the words that fit one of its languages."""
    in_page: dict[str, set[bytes]] = {page: set() for page in _LATIN_PAGES}
    fits = {}
    for name, language in _LANGUAGES.items():
        fits[language] = _words_fitting(language, words)
        in_page[language.code_page].update(fits[language])
        if name == _LAST_COMMON_WESTERN and in_page["cp1252"] == words:
            return "cp1252", words
    # A list may mix the languages of one code page, but mostly keeps to one.
    best = max(fits, key=lambda language: len(fits[language]) + len(in_page[language.code_page]))
    return best.code_page, in_page[best.code_page]


def _words_fitting(language: _Language, words: set[bytes]) -> list[bytes]:
    never = language.never.replace("V", _VOWEL).replace("C", _CONSONANT)
    misspelt = re.compile(f"[^a-z{language.letters}]|[^a-z]{{4}}|{never}")
    return [word for word in words if not misspelt.search(_lower_case(word, language.code_page))]


def _lower_case(word: bytes, code_page: str) -> str:
    # Turkish İ would become two characters.
    return word.decode(code_page, errors="replace").lower().replace("i\u0307", "İ")
