"""XML with bounded nesting and size, and without entities."""

import re
from collections.abc import Callable, Collection, Sequence
from xml.etree.ElementTree import Element
from xml.parsers import expat

from blotto_core.files.limits import MAX_ITEMS, MAX_NESTING, too_deep, too_many
from blotto_core.game.validation import ScenarioError

Visitor = Callable[[Element, Sequence[Element]], bool]


def declared_encoding(data: bytes) -> str | None:
    """The code page that an XML file names. A claim of Unicode says nothing if the bytes differ."""
    found = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data[:200], re.I)
    if not found or re.match(rb"(?i)utf|(us-)?ascii", found[1]):
        return None
    return found[1].decode()


def parse_xml(text: str, visit: Visitor | None = None, inline: Collection[str] = ()) -> Element:
    """The root element. Tags and attribute names lose their prefix and are in lower case.

    ``visit`` sees each element as it closes, with its ancestors, and returns True to drop it:
    so a reader can refuse a file early, and a large file is never held whole. The text of
    ``inline`` elements becomes a part of their parent's, and an empty one a space.
    """
    document = Element("")
    open_elements = [document]
    pieces: list[list[str]] = [[]]
    count = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if len(open_elements) > MAX_NESTING:
            raise too_deep()
        if count > MAX_ITEMS:
            raise too_many("XML elements", MAX_ITEMS)
        local = {_local(name): value for name, value in attributes.items()}
        open_elements.append(Element(_local(tag), local))
        pieces.append([])

    def end(_tag: str) -> None:
        element = open_elements.pop()
        element.text = "".join(pieces.pop())
        if element.tag in inline and len(open_elements) > 1:
            pieces[-1].append(element.text or " ")
        elif not (visit and visit(element, open_elements)):
            open_elements[-1].append(element)

    def doctype(_name: str, _system: str | None, _public: str | None, has_subset: bool) -> None:
        if has_subset:
            raise ScenarioError(
                "the XML has a DOCTYPE with its own definitions (entities), which are never "
                "expanded. Remove the DOCTYPE and write the text out."
            )

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: pieces[-1].append(piece)
    parser.StartDoctypeDeclHandler = doctype
    content = text.lstrip()
    try:
        parser.Parse(content.encode(errors="replace"), True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(content))
        raise ScenarioError(
            f"line {line}, column {error.offset + 1}: this is not valid XML "
            f"({expat.ErrorString(error.code)})."
        ) from None
    return document[0]


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()
