"""Which code page a text is in, when it is not UTF-8.

A table has too few words for statistics: charset-normalizer alone takes a short Western or Russian
file for Arabic or Chinese. So Europe's code pages are first judged by whether the words could be
spelt in one of their languages. charset-normalizer breaks ties, and knows the other scripts.
"""

import codecs
import math
import re
from dataclasses import dataclass
from itertools import pairwise

from burnbook.errors import quoted
from burnbook.knowledge.rulesets.remarks import Notice

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
# The letters beyond ASCII of each language. Of readings that fit alike, the first is taken.
_ALPHABETS = (
    ("cp1252", "àáâãäåæçèéêëíîïìñòóôõöøùúûüÿßœºªµ"),
    ("cp1251", _CYRILLIC),
    ("cp1251", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"),
    ("cp1251", "абвгдеёжзійклмнопрстуўфхцчшыьэюя"),
    ("cp1251", "абвгдђѓежзѕијклљмнњопрстћќуфхцчџш"),
    ("cp1250", "áčďéěíňóřšťúůýž"),
    ("cp1250", "áäčďéíĺľňóôŕšťúýž"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "čćđšž"),
    ("cp1254", "âçğıİîöşûü"),
    ("cp1250", "ăâîşţ"),
    ("cp1253", "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ"),
    ("cp1257", "ąčęėįšųūž"),
    ("cp1257", "āčēģīķļņšūž"),
    ("cp1257", "äõöüšž"),
    ("cp1252", "áæðéíóöøúýþ"),
    ("cp1255", "אבגדהוזחטיךכלםמןנסעףפץצקרשת"),
    ("iso8859-2", "áäčďéěíĺľňóôŕřšťúůýžćđ"),
    ("iso8859-2", "ąćęłńóśźż"),
    ("iso8859-7", "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ"),
    ("cp866", _CYRILLIC),
    ("koi8-r", _CYRILLIC),
    ("cp850", "àáâãäåæçèéêëíîïìñòóôõöøùúûüÿßºª"),
    ("mac-roman", "àáâãäåæçèéêëíîïìñòóôõöøùúûüÿßœºª"),
)
_OTHER_SCRIPTS = ["cp1256", "cp874", "cp932", "gb18030", "big5", "cp949", "euc_jp"]
_SIGNS = "\xa0\xad°²³·×–—‘’‚“”„«»…€£§©®№‰±•´½¼¾¿¡™"
_MISSPELT = re.compile(
    r"[a-z][а-џά-ώא-ת]|[а-џά-ώא-ת][a-z]"  # two scripts in one word
    r"|^[À-ɏ]{3,}$|[à-ÿ]{4}|^[à-ÿ]{2}$(?<!çà|où|på|än|år)"  # accents stand among plain letters
    r"|\w[^\w’‘´·\xad–—\xa0]\w|[²³][^\W\d]|[^\W\d]{3}(?<!\bkm)(?<!\bcm)³|[ºª][a-z]{2}"
    r"|[ςךםןףץ]\w|\w[כמנ]$|\wσ$|[άέήίόύώ]\w*[άέήίόύώ]|^[ъыь]|[аеиоуыэюя][ъыь]|^[бвгджзйклмнпрстфхцчшщ]{4,}$"
    r"|^[à-ÿ]\w*[à-ÿ]\w*[à-ÿ]\w*[à-ÿ]\w*[à-ÿ]"
)
# These letters are also another code page's, and the West writes them only in certain places.
_NOT_WESTERN = re.compile(
    r"õ(?!e)|ã(?![eos]|$)|ñ(?![aeiouyáéíóú])|ì\w|ù\w|û(?![clmnprt]|$)|è[aiou]|^è\w(?<!èr|èv|ès)"
    r"|ø[íáé]|ê(?![a-z]|$)|œ(?![aeiu])|æ[ao]|iæ$|ï(?<![aeiou]ï)|[à-ÿ]{3}"
)
_UNSTRESSED = re.compile(r"\w?[α-ω]{4,}")  # Greek marks the stress of every longer word
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MOST_WORDS = 500
_SAMPLE_BYTES = 256 << 10
_ENOUGH_WORDS = 8  # for statistics to mean something
_OFFERED = 3


@dataclass(frozen=True)
class Guess:
    encoding: str
    word: str = ""  # one that the others spell differently
    others: tuple[tuple[str, str], ...] = ()  # code pages that fit as well, each with that word

    def notice(self, file: str) -> Notice:
        message = f"{file} is not UTF-8, and is read as {self.encoding}."
        if self.others:
            others = " or ".join(f"{page} ({quoted(word)})" for page, word in self.others)
            message = f"{message[:-1]} ({quoted(self.word)}). It could also be {others}."
        return Notice("encoding-assumed", f"{message} --encoding names another.")


def guess_code_page(block: bytes) -> Guess:
    first = re.search(rb"[\x80-\xff]", block)
    start = block.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = block[start : start + _SAMPLE_BYTES]
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    del words[_MOST_WORDS:]
    faults: dict[str, float] = {}  # in the order of each code page's best language
    for position, (page, letters) in enumerate(_ALPHABETS):
        count = sum(_is_misspelt(word.decode(page, "replace"), letters, position) for word in words)
        # Spreadsheets save Windows' code pages, so another must fit clearly better.
        weight = count + (0 if page.startswith("cp125") else 0.5 + len(words) / 20)
        if weight < faults.get(page, math.inf):
            faults.pop(page, None)
            faults[page] = weight
    ranked = sorted(faults, key=faults.__getitem__)
    least = faults[ranked[0]]
    likely = [page for page in ranked if faults[page] == least]
    is_latin = ranked[0] in ("cp1252", "cp1250", "cp1254", "cp1257")
    if least * 2 > len(words) > 1 or (len(words) >= _ENOUGH_WORDS and not is_latin):
        likely = [*_by_statistics(sample, likely, is_poor=least * 5 > len(words)), *likely]
    readings: dict[tuple[str, ...], str] = {}
    for page in likely:
        readings.setdefault(tuple(word.decode(page, "replace") for word in words), page)
    (best, encoding), *others = list(readings.items())[: 1 + _OFFERED]
    if not others:
        return Guess(encoding)
    telling = max(range(len(best)), key=lambda n: sum(best[n] != one[n] for one, _ in others))
    return Guess(encoding, best[telling], tuple((page, one[telling]) for one, page in others))


def _is_misspelt(word: str, letters: str, position: int) -> bool:
    known = letters + letters.upper() + _SIGNS
    if any(letter not in known for letter in word if not letter.isascii()):
        return True
    if any(
        one.islower() and following.isupper() and not (one + following).isascii() and one != "ß"
        for one, following in pairwise(word)
    ):
        return True
    lower = word.replace("İ", "i").lower()
    return bool(
        _MISSPELT.search(lower)
        or (position == 0 and _NOT_WESTERN.search(lower))
        or (_UNSTRESSED.fullmatch(word) and not re.match("[ΆΈΉΊΌΎΏ]", word))
    )


def _by_statistics(sample: bytes, likely: list[str], *, is_poor: bool) -> list[str]:
    """charset-normalizer's choice among those that fit, and other scripts if none fits well."""
    if len(likely) < 2 and not is_poor:
        return []
    from charset_normalizer import from_bytes

    lines = dict.fromkeys(line for line in sample.split(b"\n")[:-1] if not line.isascii())
    words = re.sub(rb"(?<![\x80-\xff])[^A-Za-z\x80-\xff]+", b" ", b"\n".join(lines))
    pages = likely + _OTHER_SCRIPTS * is_poor
    best = from_bytes(words, cp_isolation=pages, enable_fallback=False).best()
    return [codecs.lookup(best.encoding).name] if best else []
