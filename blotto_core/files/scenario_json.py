"""A scenario from parsed JSON, forgiving letter case and padding but never a misspelling."""

from collections.abc import Iterable
from typing import Any

from blotto_core.files.names import NameIndex, keyword
from blotto_core.game import rules, validation
from blotto_core.game.scenario import FORMAT, Scenario
from blotto_core.game.validation import ScenarioError, shown

_FIELDS = (
    *("format", "name", "nodes", "edges", "robots", "player1", "player2", "C"),
    *("allow_stay", "node_weights", "positions", *rules.DEFAULTS),
)


def scenario_from_json(content: Any) -> Scenario:
    fields = respelt(content, _FIELDS)
    if not isinstance(fields, dict):
        return Scenario.from_dict(fields)
    validation.check_format(fields.get("format", FORMAT), FORMAT)
    if "robots" in fields:
        robots = fields["robots"] = respelt(fields["robots"], ("kind", "ratios"))
        if isinstance(robots, dict) and isinstance(robots.get("kind"), str):
            kind = keyword(robots["kind"])
            robots["kind"] = kind if kind in validation.KINDS else robots["kind"]
    if "nodes" in fields and isinstance(fields.get("edges"), list):
        nodes = NameIndex(validation.check_nodes(fields["nodes"]))
        if len(fields["edges"]) > validation.MAX_NODES**2:
            raise ScenarioError(f"edges: the limit is {validation.MAX_NODES**2:,}.")
        fields["edges"] = [_with_known_ends(edge, nodes) for edge in fields["edges"]]
        if isinstance(fields.get("closed"), list):
            fields["closed"] = [_closure(entry, nodes) for entry in fields["closed"]]
    if "speeds" in fields:
        fields["speeds"] = respelt(fields["speeds"], rules.PLAYERS)
    return Scenario.from_dict(fields)


def respelt(content: Any, known: Iterable[str]) -> Any:
    """An object with keys like ``Node Weights`` spelt as in ``known``. Others stay as they are."""
    if not isinstance(content, dict):
        return content
    spellings = {keyword(key): key for key in known}
    fields: dict[str, Any] = {}
    for key, value in content.items():
        proper = spellings.get(keyword(key)) or str(key)
        if proper in fields:
            raise ScenarioError(f"the field {shown(proper)} is given twice. Keep one.")
        fields[proper] = value
    return fields


def _closure(entry: Any, nodes: NameIndex) -> Any:
    closure = respelt(entry, rules.CLOSURE_FIELDS)
    if isinstance(closure, dict) and "edge" in closure:
        closure["edge"] = _with_known_ends(closure["edge"], nodes)
    return closure


def _with_known_ends(edge: Any, nodes: NameIndex) -> Any:
    if not isinstance(edge, list) or len(edge) != 2:
        return edge
    return [(nodes.find(end) or end) if isinstance(end, str) else end for end in edge]
