"""What a phone may ask."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from blotto_core.experiments import castles
from blotto_core.experiments.tournament import enter
from blotto_core.game.arrays import Floats
from blotto_core.game.plans import Referee
from blotto_ui.views.classroom.board import board
from blotto_ui.views.classroom.reveal import Field
from blotto_ui.views.classroom.rooms import polls
from blotto_ui.views.classroom.rooms.limits import Refusal
from blotto_ui.views.classroom.rooms.room import Activity, Room
from blotto_ui.views.classroom.rooms.school import Call, School

_SHORTEST_TOKEN = 32


@contextmanager
def _door(school: School, call: Call, *, write: bool = False) -> Iterator[tuple[Room, Any]]:
    """The room, and the caller's record if they have joined it."""
    if len(call.token) < _SHORTEST_TOKEN:
        raise Refusal(401, "This phone has no token. Reload the page.")
    school.student_rate.take(call.token[:128])
    try:
        with school.room(call.get("room", str), write=write) as room:
            if (me := room.holder(call.token)) is None:
                # Or else a guesser could tell the right code from the refusals.
                school.wrong_code_rate.take(call.address, 0)
            yield room, me
    except Refusal as refusal:
        if refusal.status == 404:
            school.wrong_code_rate.take(call.address)
        raise


@contextmanager
def _seat(
    school: School, call: Call, *, write: bool = False
) -> Iterator[tuple[Room, sqlite3.Row, Activity]]:
    with _door(school, call, write=write) as (room, me):
        if me is None:
            raise Refusal(401, "You are not in this room. Join it first.")
        yield room, me, room.activity(call.get("activity", int))


def _referee(school: School, activity: Activity) -> Referee:
    if activity.kind != "round":
        raise Refusal(400, "activity: expected a round.")
    return school.referee(activity.room, activity.content["C"])


def join(school: School, call: Call) -> dict[str, Any]:
    with _door(school, call, write=True) as (room, _):
        school.join_rate.take(room.code)
        room.join(call.get("nickname", str), call.token)
    return state(school, call)


def state(school: School, call: Call) -> dict[str, Any]:
    with _door(school, call) as (room, me):
        view: dict[str, Any] = {"title": room.row["title"], "me": None, "activity": None}
        if me is None:
            return view
        view["me"] = {"name": me["name"], "label": room.label(me), "id": me["id"]}
        if (activity := room.showing()) is None:
            return view
        own = view["activity"] = {
            "id": activity.id,
            "kind": activity.kind,
            "number": activity.number,
            "open": activity.is_open,
            "revision": activity.revision,
            "answer": room.own_answer(activity, me["id"]),
        }
        if activity.kind == "poll":
            own["poll"] = polls.shown(room, activity)
        elif activity.is_open:
            own["earlier"] = room.earlier_plan(activity, me["id"])
    if activity.kind == "round" and not activity.is_open:
        field = school.field(activity)
        if field and me["id"] in field.rows:
            own["result"] = field.rows[me["id"]] | {"entries": len(field.rows)}
    return view


def game(school: School, call: Call) -> dict[str, Any]:
    with _seat(school, call) as (_, _, activity):
        pass
    return board(_referee(school, activity))


def hand_in(school: School, call: Call) -> dict[str, Any]:
    """A plan or a vote, in place of any earlier one. The reply leaves once it is on disk."""
    with _seat(school, call) as (_, _, activity):
        pass
    if activity.kind == "round":
        answer = _referee(school, activity).check(call.body.get("answer", ())).tolist()
    elif (answer := call.get("answer", int)) not in range(len(activity.content["choices"])):
        raise Refusal(400, "answer: there is no such choice.")
    # The check may take a moment, in which the round could close or the student be removed.
    with _seat(school, call, write=True) as (room, me, activity):
        room.hand_in(activity, me["id"], answer)
    return {"answer": answer}


def meeting(school: School, call: Call) -> dict[str, Any]:
    """The caller's meeting with ``opponent``, or else all opponents, and the first meeting."""
    with _seat(school, call) as (room, me, activity):
        is_listing = call.body.get("opponent") is None
        labels = {each["id"]: room.label(each) for each in room.students()} if is_listing else {}
    _referee(school, activity)
    field = school.field(activity)
    if field is None or me["id"] not in field.rows:
        raise Refusal(409, "You had no plan in this round.")
    if is_listing:
        return field.opponents(field.plan(me["id"]), labels, me["id"])
    return _meeting(field, field.plan(me["id"]), call)


def _meeting(field: Field, plan: Floats, call: Call) -> dict[str, Any]:
    if (opponent := call.get("opponent", int)) not in field.rows:
        raise Refusal(409, "That opponent is not in this round.")
    return {"sides": field.meeting(plan, opponent)}


@cache
def _castles() -> tuple[Referee, Field]:
    tournament = castles.riddler_castles()
    return Referee(tournament.scenario.replace(whole_robots=True)), Field(tournament)


def practice(school: School, call: Call) -> dict[str, Any]:
    """The castles game, or how a plan fares against its real entries. Nothing is kept."""
    school.practice_rate.take(call.address)
    referee, field = _castles()
    if call.body.get("plan") is None:
        return {"game": board(referee), "credit": castles.CREDIT, "entries": len(field.rows)}
    plan = referee.check(call.body["plan"])
    if call.body.get("opponent") is not None:
        return _meeting(field, plan, call)
    rows = enter(field.tournament, plan, "You").rows()
    return {"result": rows[-1] | {"entries": len(rows)}} | field.opponents(plan, {})


ACTIONS = {each.__name__: each for each in (join, state, game, hand_in, meeting, practice)}
