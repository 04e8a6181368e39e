"""What only the holder of the teacher's key may ask."""

import base64
import binascii
from contextlib import suppress
from typing import Any

import segno
import streamlit as st

from blotto_core import Scenario, preset
from blotto_core.files.choices import Source
from blotto_core.files.csv_export import csv_text
from blotto_core.files.documents import about
from blotto_core.files.entries import read_entries
from blotto_core.files.numbers import parse_typed
from blotto_ui.hosting.addresses import student_addresses, why_unreachable
from blotto_ui.jobs import pool
from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.board import board, preset_titles
from blotto_ui.views.classroom.rooms import limits, polls
from blotto_ui.views.classroom.rooms.export import record_rows
from blotto_ui.views.classroom.rooms.limits import Refusal
from blotto_ui.views.classroom.rooms.room import STEPS, Activity, clean, create_room, list_rooms
from blotto_ui.views.classroom.rooms.school import Call, School

_LONGEST_ADDRESS = 500


def _owner(code: str) -> str:
    return f"room {code}"


def _code(call: Call) -> str:
    return call.get("room", str).strip().upper()


def desk(school: School, _: Call) -> dict[str, Any]:
    with school.database.transaction() as sql:
        rooms = list_rooms(sql)
    return {"rooms": rooms, "presets": preset_titles()}


def create(school: School, call: Call) -> dict[str, Any]:
    if "preset" in call.body:
        scenario = preset(call.get("preset", str))
    else:
        scenario = Scenario.from_dict(call.get("game", dict))
    title = call.get("title", str).strip() or scenario.name[: limits.MAX_TITLE].strip() or "Class"
    with school.database.transaction(write=True) as sql:
        code = create_room(sql, clean(title, "title", limits.MAX_TITLE), scenario.to_dict())
    return {"room": code}


def entrance(school: School, call: Call) -> dict[str, Any]:
    """The room's addresses with their QR codes, and the lessons that it can be asked."""
    with school.room(_code(call)) as room:
        own = call.get("address", str)[:_LONGEST_ADDRESS]
    listening_on = st.get_option("server.address") or ""
    try:
        reachable = student_addresses(own, listening_on)
        urls = [f"{address}/j/{room.code}" for address in reachable or [own.rstrip("/")]]
        codes = [segno.make_qr(url, error="m").svg_data_uri(light="#fff") for url in urls]
    except ValueError:
        raise Refusal(400, "address: expected the dashboard's own address.") from None
    return {
        "reachable": bool(reachable),
        "advice": "" if reachable else why_unreachable(listening_on),
        "addresses": [{"url": url, "qr": qr} for url, qr in zip(urls, codes, strict=True)],
        "lessons": polls.titles(),
    }


def state(school: School, call: Call) -> dict[str, Any]:
    """Only the version, if the caller ``has`` it. While ``waiting``, more will come regardless."""
    with school.room(_code(call)) as room:
        view: dict[str, Any] = {"version": room.row["version"]}
        if call.body.get("has") == view["version"]:
            return view
        students, activities, showing = room.students(), room.activities(), room.showing()
        answered = set(room.answered(showing)) if showing else set()
        if showing and showing.kind == "poll":
            view["poll"] = polls.shown(room, showing)
    labels = {student["id"]: room.label(student) for student in students}
    rounds = [each for each in activities if each.kind == "round"]
    current = showing if showing in rounds else next(reversed(rounds), None)
    referee = school.referee(room.code, current.content["C"] if current else None)
    parts = []
    if showing and showing.kind == "poll":
        parts = [polls.explanation(_owner(room.code), showing)]
        if showing.step == STEPS["poll"]:
            view["poll"]["explanation"] = parts[0]
    elif showing and not showing.is_open:
        report = view["report"] = _report(school, showing, rounds, labels)
        parts = [*(report[name] for name in theory.PARTS), *report["progress"]] if report else []
    else:  # While the class thinks, so that the reveal need not wait.
        theory.start_equilibrium(_owner(room.code), referee.scenario)
    return view | {
        "title": room.row["title"],
        "names_hidden": bool(room.row["names_hidden"]),
        "locked": bool(room.row["locked"]),
        "waiting": any("waiting" in part for part in parts),
        "game": board(referee),
        "showing": showing and showing.id,
        "activities": [
            {"id": each.id, "kind": each.kind, "number": each.number, "step": each.step}
            for each in activities
        ],
        "students": [
            {
                "id": student["id"],
                "name": student["name"],
                "label": labels[student["id"]],
                "answered": student["id"] in answered,
                "from_table": bool(student["from_table"]),
                "released": student["token"] is None and not student["from_table"],
            }
            for student in students
        ],
    }


def _report(
    school: School, showing: Activity, rounds: list[Activity], labels: dict[int, str]
) -> dict[str, Any] | None:
    if (field := school.field(showing)) is None:
        return None
    report = field.standings(labels) | {
        name: _solved(school, showing, name) for name in theory.PARTS
    }
    report["progress"] = [
        {key: value for key, value in reply.items() if key != "plan"}
        | {"number": each.number, "C": each.content["C"]}
        for each in rounds
        if (reply := report["reply"] if each == showing else _solved(school, each, "reply"))
    ]
    return report


def _solved(school: School, activity: Activity, name: str) -> dict[str, Any]:
    """Kept once it is found, so that an earlier class opens with the numbers that it saw."""
    if name in activity.theory:
        return activity.theory[name]
    if (field := school.field(activity)) is None:
        return {}
    part = theory.PARTS[name](_owner(activity.room), field)
    if theory.is_solved(part):
        with suppress(Refusal), school.room(activity.room, write=True) as room:
            room.keep_theory(activity, name, part)  # On a full disk, it is still shown.
    return part


def open_round(school: School, call: Call) -> None:
    with about("C"):
        C = parse_typed(call.get("C", str))
    C = school.referee(_code(call), C).scenario.C
    with school.room(_code(call), write=True) as room:
        room.begin("round", {"C": C})


def open_poll(school: School, call: Call) -> None:
    content = polls.content(call.get("lesson", str))
    with school.room(_code(call), write=True) as room:
        room.begin("poll", content)


def show(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.show(room.activity(call.get("activity", int)), call.get("step", int))


def discard(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.discard(room.activity(call.get("activity", int)))


def add_entries(school: School, call: Call) -> dict[str, Any]:
    """Hand in a table's entries to the open round."""
    try:
        source = Source(call.get("name", str), base64.b64decode(call.get("data", str)))
    except (binascii.Error, ValueError):
        raise Refusal(400, "data: expected a file in Base64.") from None
    entries = read_entries(school.referee(_code(call)).scenario, source)
    with school.room(_code(call), write=True) as room:
        activity = room.activity(call.get("activity", int))
        if activity.kind != "round":
            raise Refusal(400, "activity: expected a round.")
        used: set[int] = set()
        for name, plan in zip(entries.names, entries.plans, strict=True):
            try:
                name = clean(name[: limits.MAX_TITLE], "name", 2 * limits.MAX_TITLE)
            except Refusal:
                name = "Entry"
            used.add(student := room.enrol(name, used))
            room.hand_in(activity, student, plan.tolist())
    return {"added": len(used), "notes": [*map(str, entries.left_out), *entries.notes]}


def settings(school: School, call: Call) -> None:
    flags = {name: call.get(name, bool) for name in ("names_hidden", "locked") if name in call.body}
    with school.room(_code(call), write=True) as room:
        room.update(**flags)


def rename(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.rename(call.get("student", int), call.get("nickname", str))


def release(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.release(call.get("student", int))


def release_all(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        for student in room.students():
            if not student["from_table"]:
                room.release(student["id"])


def remove(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.remove(call.get("student", int))
    school.forget()


def solve_again(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        pool().release(_owner(room.code))


def download(school: School, call: Call) -> dict[str, Any]:
    return {"csv": csv_text(record_rows(school, _code(call)))}


def delete(school: School, call: Call) -> None:
    with school.room(_code(call), write=True) as room:
        room.delete()
    school.forget()
    pool().release(_owner(room.code))


# Phones are told to look again after these.
NEWS = open_round, open_poll, show, discard, settings, rename, release, release_all, remove, delete
ACTIONS = {
    each.__name__: each
    for each in (*NEWS, desk, create, entrance, state, add_entries, solve_again, download)
}
