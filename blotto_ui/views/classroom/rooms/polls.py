"""A lesson's prediction, put to a room."""

from collections.abc import Iterator
from typing import Any

from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.board import graph_map
from blotto_ui.views.classroom.rooms.limits import Refusal
from blotto_ui.views.classroom.rooms.room import STEPS, Activity, Room
from blotto_ui.views.lessons import wording
from blotto_ui.views.lessons.catalogue import LESSONS

_LESSONS = {lesson.name: lesson for lesson in LESSONS}


def titles() -> dict[str, str]:
    return {name: wording.load(lesson)[0].title for name, lesson in _LESSONS.items()}


def content(name: str) -> dict[str, Any]:
    """The words as they are now, which the room keeps whatever becomes of the lesson's file."""
    if (lesson := _LESSONS.get(name)) is None:
        raise Refusal(400, f"lesson: expected one of {', '.join(_LESSONS)}.")
    words, _ = wording.load(lesson)
    return {
        "lesson": name,
        "title": words.title,
        "introduction": wording.fill(words.introduction, lesson.givens),
        "question": wording.fill(words.question, lesson.givens),
        "choices": [wording.fill(choice, lesson.givens) for choice in words.choices],
        "map": graph_map(lesson.game) if lesson.polls_with_a_map else None,
        "right": words.right,
        "answer": words.answer,
    }


def shown(room: Room, poll: Activity) -> dict[str, Any]:
    """The question, then also the tally, and only then which choice is right."""
    view = {
        key: poll.content[key] for key in ("title", "introduction", "question", "choices", "map")
    }
    if not poll.is_open:
        votes = list(room.answers(poll).values())
        view["tally"] = [votes.count(choice) for choice in range(len(view["choices"]))]
    if poll.step == STEPS["poll"]:
        view["right"] = poll.content["right"]
    return view


def explanation(owner: str, poll: Activity) -> dict[str, Any]:
    """The lesson's answer, with its numbers computed."""
    if (lesson := _LESSONS.get(poll.content["lesson"])) is None:
        return {"text": ""}
    running = theory.job(owner, _numbers, lesson.name, lesson.game.kind, name=lesson.name)
    return theory.part(running, lambda found: {"text": wording.fill(poll.content["answer"], found)})


def _numbers(name: str) -> Iterator[dict[str, str] | None]:
    lesson, items = _LESSONS[name], {}
    for label, work in lesson.works.items():
        for items[label] in work.steps():
            yield None
    yield lesson.numbers(items, lesson.first_position)
