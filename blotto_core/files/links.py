"""A whole scenario as the text of one query parameter.

A link is the scenario's format and a dot, then its JSON, zlib-compressed and in URL-safe base 64,
then ``z``. The last letter is there as chat programs cut a final ``-`` or ``_`` off a link.
"""

import base64
import binascii
import itertools
import json
import re
import zlib
from typing import Any

from blotto_core.files.json_text import parse_json
from blotto_core.files.limits import MAX_LINK_LENGTH, MAX_LINK_UNPACKED_BYTES
from blotto_core.game.scenario import FORMAT, Scenario, format_of
from blotto_core.game.validation import MAX_NODES, ScenarioError

LINK_PARAMETER = "game"

_DAMAGED = (
    "This link is damaged: part of it was lost or changed. Copy the whole link again, "
    "or ask for the scenario file."
)


def encode_link(scenario: Scenario) -> str:
    """URL-safe text that `decode_link` turns into an equal scenario.

    Raises `ScenarioError` for a game too large for a link.
    """
    content = scenario.to_dict() | {"edges": _edge_steps(scenario)}
    plain = json.dumps(content, separators=(",", ":"), ensure_ascii=False).encode()
    packed = base64.urlsafe_b64encode(zlib.compress(plain)).decode().rstrip("=")
    text = f"{format_of(scenario)}.{packed}z"
    if len(text) > MAX_LINK_LENGTH or len(plain) > MAX_LINK_UNPACKED_BYTES:
        raise ScenarioError(
            f"This game is too large for a link, whose limit is {MAX_LINK_LENGTH:,} characters. "
            "Share its scenario file instead."
        )
    return text


def decode_link(text: str) -> Scenario:
    """The scenario in a link's text. A damaged or oversized link raises `ScenarioError`."""
    if len(text) > MAX_LINK_LENGTH:
        raise ScenarioError(
            f"This link is too long: it has {len(text):,} characters, and the limit is "
            f"{MAX_LINK_LENGTH:,}. Ask for the scenario file."
        )
    # Mail wraps long lines, and a sentence's punctuation sticks to the end.
    version, _, body = "".join(text.split()).rstrip(".,;:!?)]>\"'").partition(".")
    if re.fullmatch("[1-9][0-9]{0,2}", version) and int(version) > FORMAT and body:
        raise ScenarioError(
            f"This link has version {version}, which is newer than this Blotto Lab. "
            "Update Blotto Lab to open it."
        )
    if version not in ("1", "2") or not re.fullmatch("[A-Za-z0-9_-]+z", body):
        raise ScenarioError(_DAMAGED)
    plain = _unpack(body[:-1])
    try:
        return Scenario.from_dict(_with_named_edges(parse_json(plain)))
    except ScenarioError as error:
        raise ScenarioError(f"This link does not hold a valid game: {error}") from None


def _unpack(packed: str) -> str:
    unpacker = zlib.decompressobj()
    try:
        compressed = base64.urlsafe_b64decode(packed + "=" * (-len(packed) % 4))
        plain = unpacker.decompress(compressed, MAX_LINK_UNPACKED_BYTES + 1)
        if len(plain) > MAX_LINK_UNPACKED_BYTES:
            raise ScenarioError(
                "This link is too large: it unpacks to more than the limit of "
                f"{MAX_LINK_UNPACKED_BYTES // 2**20} MB."
            )
        if not unpacker.eof or unpacker.unused_data:
            raise ScenarioError(_DAMAGED)
        return plain.decode()
    except (binascii.Error, zlib.error, UnicodeDecodeError):
        raise ScenarioError(_DAMAGED) from None


def _edge_steps(scenario: Scenario) -> list[int]:
    """Each edge's number (tail × nodes + head) less the one before, which compresses well."""
    index = {node: position for position, node in enumerate(scenario.nodes)}
    numbers = [index[tail] * len(index) + index[head] for tail, head in scenario.edges]
    return [after - before for before, after in itertools.pairwise([0, *numbers])]


def _with_named_edges(content: Any) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise ScenarioError("expected an object with named fields.")
    nodes, steps = content.get("nodes"), content.get("edges")
    if not isinstance(nodes, list) or not isinstance(steps, list):
        raise ScenarioError("the nodes or the edges are missing.")
    if len(steps) > MAX_NODES**2 or any(type(step) is not int for step in steps):
        raise ScenarioError("edges: expected one whole number per edge.")
    size, numbers = len(nodes), list(itertools.accumulate(steps))
    if any(not 0 <= number < size**2 for number in numbers):
        raise ScenarioError("edges: an edge names a node that is not there.")
    return content | {"edges": [(nodes[each // size], nodes[each % size]) for each in numbers]}
