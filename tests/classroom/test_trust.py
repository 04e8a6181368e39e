"""The key, the limits, and what is on disk."""

import json
import sqlite3
import sys
from contextlib import closing

import pytest

from blotto_core import preset
from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.rooms import database, home, limits, student, teacher
from blotto_ui.views.classroom.rooms.limits import RateLimit, Refusal

EVEN = [2, 2, 2]


def test_every_action_of_the_teachers_needs_the_key_even_on_loopback(room, refused):
    phone = room.phone("A")
    for action in teacher.ACTIONS:
        for secret in ("", phone.token, room.code, room.site.key[:-1], "é"):
            with refused("401: .*teacher's key"):
                room.site.caller("teacher", secret, room.code)(action)
    retyped = room.site.key.upper().replace("-", " ")
    assert room.site.caller("teacher", retyped)("desk")["rooms"][0]["students"] == 1


def test_the_key_lasts_and_is_private(room, tmp_path):
    home.teacher_key.cache_clear()
    assert home.teacher_key(tmp_path) == room.site.key != home.teacher_key(tmp_path / "other")
    token = room.phone("A").token
    for path in tmp_path.glob("*.*"):
        assert token.encode() not in path.read_bytes()
        assert sys.platform == "win32" or not path.stat().st_mode & 0o077


def test_an_emptied_key_file_opens_nothing(tmp_path):
    (tmp_path / home.KEY_FILE).write_text("\n")
    assert not home.is_key("", home.teacher_key(tmp_path))


@pytest.mark.slow
def test_a_class_goes_on_after_a_restart_with_the_numbers_it_saw(room, monkeypatch):
    phone = room.phone("A")
    first = room.play({phone: EVEN})
    report = room.teach("state")["report"]
    second = room.open_round()
    phone("hand_in", activity=second, answer=[6, 0, 0])
    room.restart()
    assert phone("state")["activity"]["answer"] == [[[6, 0, 0]]]
    room.teach("discard", activity=second)
    monkeypatch.setattr(theory, "job", None)
    state = room.teach("state")
    assert (state["showing"], state["report"]) == (first, report)


def test_a_full_disk_is_no_acknowledgement(new_class, refused):
    room = new_class(preset("college-538"))
    phones = [room.phone(str(number)) for number in range(30)]
    activity, plan = room.open_round(), [538 / 51] * 51

    def limit_pages(pages):
        with room.site.server.school.database.transaction() as sql:
            sql.execute(f"PRAGMA max_page_count = {pages}")

    limit_pages(1)  # No more than it has.
    acknowledged = []
    with refused("507: .*disk is full"):
        for phone in phones:
            phone("hand_in", activity=activity, answer=plan)
            acknowledged.append(phone)
    assert [each for each in phones if each("state")["activity"]["answer"]] == acknowledged
    limit_pages(10**6)
    assert phone("hand_in", activity=activity, answer=plan)["answer"] == [[plan]]


def test_deleting_erases_the_class_from_the_disk(room, refused, tmp_path):
    phone = room.phone("Unmistakable")
    room.play({phone: EVEN})
    room.teach("delete")
    with refused("404"):
        phone("state")
    assert room.teach("desk")["rooms"] == []
    assert not any(b"nmistakable" in path.read_bytes() for path in tmp_path.iterdir())


def test_an_older_schema_is_brought_up_to_date_whole_or_not_at_all(room, refused, monkeypatch):
    room.phone("A")
    released, addition = database.MIGRATIONS, "ALTER TABLE rooms ADD COLUMN note TEXT"
    monkeypatch.setattr(database, "MIGRATIONS", [*released, f"{addition}; NONSENSE"])
    room.restart()
    with refused("503"):
        room.teach("desk")
    monkeypatch.setattr(database, "MIGRATIONS", [*released, addition])
    assert room.teach("desk")["rooms"][0]["students"] == 1
    with closing(sqlite3.connect(room.folder / database.FILE_NAME)) as sql:
        assert sql.execute("PRAGMA user_version").fetchone() == (len(released) + 1,)

    monkeypatch.setattr(database, "MIGRATIONS", released)
    room.restart()
    with refused("503: .*newer Blotto Lab"):
        room.teach("desk")


def test_a_damaged_file_is_named_and_left_alone(room, refused):
    room.restart()
    path = room.folder / database.FILE_NAME
    path.write_bytes(b"Not a database. " * 100)
    with refused("503: rooms.sqlite is damaged"):
        room.teach("desk")
    assert path.read_bytes().startswith(b"Not a database")


def test_limits_on_rooms_students_and_rounds(room, new_class, refused, monkeypatch):
    for name in ("MAX_ROOMS", "MAX_PHONES", "MAX_ACTIVITIES"):
        monkeypatch.setattr(limits, name, 1)
    room.play({room.phone("A"): EVEN})
    with refused("409: .*1 rooms at most"):
        new_class(preset("one-g2"))
    with refused("409: This room is full"):
        room.phone("B")
    with refused("409: .*1 rounds and polls"):
        room.open_round()


def test_a_rate_limit_refills_and_is_per_sender():
    now = [0.0]
    rate = RateLimit(2, 0.5, "requests", lambda: now[0])
    for sender in "aab":
        rate.take(sender)
    with pytest.raises(Refusal, match=r"Too many requests\. Try again in 2 s"):
        rate.take("a")
    now[0] = 2
    rate.take("a")


def test_a_flood_or_guessing_spares_those_who_have_joined(room, refused):
    quiet, loud, school = room.phone("Quiet"), room.phone("Loud"), room.site.server.school
    school.student_rate = RateLimit(3, 1, "requests", lambda: 0)
    school.wrong_code_rate = RateLimit(1, 1, "wrong codes", lambda: 0)
    with refused("429: Too many requests"):
        for _ in range(4):
            loud("state")
    with refused("404"):
        room.phone()("state", room="AAAAA")
    for code in ("AAAAA", room.code):
        with refused("429: Too many wrong codes"):
            room.phone()("state", room=code)
    assert quiet("state")["me"]["name"] == "Quiet"


@pytest.mark.parametrize("data", [b"", b"[]", b"\xff", b"[" * 100_000, b" " * 300_000], ids=len)
def test_a_body_that_is_no_small_object_is_refused(room, refused, data):
    with refused("400: Expected a JSON object|413: .*limit"):
        room.site.post("student/state", "t" * 32, data)


@pytest.mark.parametrize("role", ["student", "teacher"])
def test_no_field_however_odd_breaks_the_server(room, role):
    phone = room.phone("A")
    room.site.server.school.student_rate = RateLimit(10**6, 1, "requests")
    good = {"room": room.code, "activity": room.open_round(), "student": phone.id, "title": ""}
    fields = "room activity student title nickname answer plan step C lesson address preset game"
    actions = {"student": student.ACTIONS, "teacher": teacher.ACTIONS}[role]
    secret = phone.token if role == "student" else room.site.key
    for action in sorted(actions.keys() - {"delete", "discard", "remove"}):
        for odd in (None, 10**30, "\ud800", "http://[", [["x"]], {"a": float("nan")}):
            for changed in fields.split()[:3], fields.split()[3:]:
                body = json.dumps(good | dict.fromkeys(changed, odd)).encode()
                try:
                    assert isinstance(room.site.post(f"{role}/{action}", secret, body), dict)
                except Exception as error:
                    assert str(error).startswith(("400: ", "403: ", "404: ", "409: ", "429: ")), (
                        action
                    )
