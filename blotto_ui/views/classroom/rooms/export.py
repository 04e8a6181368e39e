"""A room's whole record as one table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blotto_core.game.scenario import type_names
from blotto_ui.views.classroom.rooms.school import School

_RESULTS = ("mean", "rank", "wins", "ties", "losses", "rank_by_wins")
_COLUMNS = ("activity", "number", "seat", "name", "C", *_RESULTS, "question", "choice", "correct")


def record_rows(school: School, code: str) -> Iterator[list[Any]]:
    """A row per student, per vote, and per side and type of a plan. What is open stays hidden."""
    with school.room(code) as room:
        people = {
            each["id"]: {"seat": each["seat"], "name": each["name"]} for each in room.students()
        }
        closed = [(each, room.answers(each)) for each in room.activities() if not each.is_open]
    referee = school.referee(room.code)
    scenario = referee.scenario

    def row(cells: dict[str, Any], *plan_cells: Any) -> list[Any]:
        blanks = [None] * (2 + len(scenario.nodes))
        return [*map(cells.get, _COLUMNS), *(plan_cells or blanks)]

    yield [*_COLUMNS, "player", "robot type", *(f"node {node}" for node in scenario.nodes)]
    for person in people.values():
        yield row(person | {"activity": "joined"})
    for activity, answers in closed:
        content = activity.content
        field = school.field(activity) if activity.kind == "round" else None
        for student, answer in answers.items():
            cells = people[student] | {"activity": activity.kind, "number": activity.number}
            if activity.kind == "poll":
                choice = {
                    "choice": content["choices"][answer],
                    "correct": answer == content["right"],
                }
                yield row(cells | choice | {"question": content["title"]})
            elif field and student in field.rows:
                cells = field.rows[student] | cells | {"C": content["C"]}
                for side, robot_type in np.ndindex(referee.shape[:2]):
                    player = side + 1 if referee.sides > 1 else "both"
                    name = type_names(scenario)[robot_type]
                    yield row(cells, player, name, *answer[side][robot_type])
