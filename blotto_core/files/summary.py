"""A game as a table, for the preview of an import."""

from blotto_core.game.scenario import Scenario, type_names


def node_table(scenario: Scenario, most_targets: int) -> dict[str, list[str]]:
    """Columns by heading, with a row per node: its amounts, its weight and where its edges lead."""
    table: dict[str, list[str]] = {"Node": list(scenario.nodes)}
    for player in (1, 2):
        for name, amounts in zip(type_names(scenario), scenario.start(player), strict=True):
            heading = f"P{player} {name}" if scenario.type_count > 1 else f"Player {player}"
            table[heading] = [f"{amount:.8g}" for amount in amounts]
    table["Weight"] = [f"{weight:.8g}" for weight in scenario.node_weights]
    targets: dict[str, list[str]] = {node: [] for node in scenario.nodes}
    for at, (tail, head) in enumerate(scenario.edges):
        length = f" ({scenario.edge_lengths[at]:g})" if scenario.edge_lengths else ""
        targets[tail].append(head + length)
    table["Edges to (length)" if scenario.edge_lengths else "Edges to"] = [
        ", ".join(heads[:most_targets])
        + (f" and {len(heads) - most_targets} more" if len(heads) > most_targets else "")
        for heads in targets.values()
    ]
    return table
