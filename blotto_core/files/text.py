"""From bytes to text, in the encodings that people's programs write."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

from blotto_core.game.validation import ScenarioError, shown

# The longer marks come first: UTF-32's starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "MS-DOS Western",
    "mac_roman": "Macintosh Western",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Western text has its accented letters singly or in pairs, and no symbols inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|\ufffd|[ƒ†‡ˆ‰‹›˜¢¤¥¦¨¬¯±¶¸¼½¾]|[^\W\d][£§©®²³¹¿¡„‚][^\W\d]|[a-z][À-ÖØ-ÞŠŒŽŸ]"
)


def decode(
    data: bytes, notes: list[str], encoding: str | None = None, names: Sequence[str] = ()
) -> str:
    """The text, with Unix line ends and composed accents, and without a Markdown code fence.

    A file that is not Unicode is read in ``encoding``, or in the code page in which it spells
    ``names``. Failing both, a guess is written to ``notes``.
    """
    marked = _unicode_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise ScenarioError(
                f"the file starts as {marked.upper()} text but is damaged at byte {error.start}."
            ) from None
        _refuse_binary(data[:4096].decode("latin-1"))
        encoding = encoding or _code_page_of(names, data)
        text = _decode_as(data, encoding) if encoding else _guess(data, error.start, notes)
    # MS-DOS tools end a file with Ctrl-Z, and joined files have a mark at each seam.
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    _refuse_binary(text)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise ScenarioError("the file is empty.")
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^ {0,8}```.*", "", text)
    if unicodedata.is_normalized("NFC", text):
        return text
    # In pieces, because composing takes quadratic time on one endless run of accents.
    return re.sub(r".?[^\x00-\x7f]{1,120}", lambda run: unicodedata.normalize("NFC", run[0]), text)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str) -> None:
    if found := _CONTROL.search(text):
        raise ScenarioError(
            f"this is not a text file: line {line_at(text, found.start())} holds the control "
            f"character {shown(found.group())}."
        )


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise ScenarioError(
            f"encoding: {shown(encoding)} is unknown. Try one of {', '.join(CODE_PAGES)}."
        ) from None
    except UnicodeError:
        raise ScenarioError(f"the file is not {encoding} text. Choose another encoding.") from None


def _code_page_of(names: Sequence[str], data: bytes) -> str | None:
    telling = [name.casefold() for name in names if not name.isascii()]

    def names_found(code_page: str) -> int:
        text = data[:100_000].decode(code_page, errors="replace").casefold()
        return sum(name in text for name in telling)

    best = max(CODE_PAGES, key=names_found)
    return best if names_found(best) else None


def _guess(data: bytes, first_odd_byte: int, notes: list[str]) -> str:
    text = data.decode("cp1252", errors="replace")
    mixed = re.search(rb"[a-z]\xc3[\x80-\xbf]|\xc3[\x80-\xbf][a-z]", data)
    doubt = None if mixed else _NOT_WESTERN.search(text)
    offset = doubt.start() if doubt else first_odd_byte
    before = re.split(r'[\s,;"<>]', text[max(0, offset - 20) : offset])[-1]
    word = shown(before + re.split(r'[\s,;"<>]', text[offset : offset + 20])[0])
    if mixed:
        raise ScenarioError(
            f"line {line_at(text, offset)}: {word} is not UTF-8, but other text in the file is. "
            "Retype that word, and save the file as UTF-8."
        )
    if doubt:
        raise ScenarioError(
            f"line {line_at(text, offset)}: the file is not UTF-8 and does not say which code "
            f"page it uses (as Western European it would read {word}). Save it as UTF-8, or "
            "choose its encoding (--encoding cp1251, for example)."
        )
    notes.append(
        f"The file is not UTF-8, so it was read as Windows Western European (cp1252): line "
        f"{line_at(text, offset)} has {word}. If that looks wrong, choose its encoding."
    )
    return text
