"""JSON with bounded nesting, in which no key is lost to a repeat."""

import json
from typing import Any

import numpy as np

from blotto_core.files.limits import MAX_NESTING, too_deep
from blotto_core.game.validation import ScenarioError, shown

_STRUCTURE = b'"[]{}'
_OTHER_BYTES = bytes(byte for byte in range(256) if byte not in _STRUCTURE)


def parse_json(text: str) -> Any:
    if _depth(text) > MAX_NESTING:
        raise too_deep()
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = text[max(0, error.pos - 20) : error.pos + 20].strip()
        raise ScenarioError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON, near "
            f"{shown(near)}. {_cause(error)}"
        ) from None
    except ScenarioError:
        raise
    except ValueError:
        raise ScenarioError("a number in the file has thousands of digits.") from None


def _depth(text: str) -> int:
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _OTHER_BYTES), dtype=np.uint8)
    outside = marks[~np.logical_xor.accumulate(marks == ord('"'))]
    opens = (outside == ord("[")) | (outside == ord("{"))
    closes = (outside == ord("]")) | (outside == ord("}"))
    return int(np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int32).max(initial=0))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise ScenarioError(f"the field {shown(key)} is given twice. Keep one.")
            seen.add(key)
    return fields


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 5]
    if not after.strip() or error.msg.startswith("Unterminated"):
        return "The file ends too early."
    if after[0] in "'‘’“”„":
        return 'JSON needs straight double quotes (").'
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments."
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "Remove the comma before the closing bracket."
    if before.endswith(",") and before[-2:-1].isdigit() and after[0].isdigit():
        return "JSON needs a decimal point, not a decimal comma."
    if after.lower().startswith(("true", "false", "none", "null")):
        return "JSON spells these true, false and null."
    return f"{error.msg.removesuffix(' at')}."
