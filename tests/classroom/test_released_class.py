"""A class that a release stored opens whole. Never regenerate what is in `released/saved/`."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

SAVED = Path(__file__).parent.parent / "released" / "saved" / "class-1"


def test_a_stored_class_goes_on_from_its_open_round(open_site, tmp_path):
    known = json.loads((SAVED / "known.json").read_bytes())
    with closing(sqlite3.connect(tmp_path / "rooms.sqlite")) as database:
        database.executescript((SAVED / "rooms.sql").read_text(encoding="utf-8"))
    teach = open_site.caller("teacher", open_site.key, known["room"])
    ask = open_site.caller("student", known["phone"], known["room"])

    assert teach("download")["csv"] == known["download"]
    activity = ask("state")["activity"]
    assert (activity["answer"], activity["earlier"]) == ([[[4, 1, 1]]], [[[2, 2, 2]]])
    ask("hand_in", activity=activity["id"], answer=[3, 3, 0])
    assert ask("state")["activity"]["answer"] == [[[3, 3, 0]]]
