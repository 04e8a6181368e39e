import asyncio
import json
import secrets
from functools import cache
from types import SimpleNamespace

import pytest
from starlette.applications import Starlette

from blotto_core import preset
from blotto_ui.jobs import JobView
from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.rooms import home, teacher
from blotto_ui.views.classroom.rooms.server import RoomServer


class Refused(Exception):
    """Reads "409: Too late…"."""


class Site:
    """The rooms' routes, called without a network."""

    def __init__(self, folder):
        self.server = RoomServer(folder)
        self.key = home.teacher_key(folder)
        self._app = Starlette(routes=self.server.routes())

    def post(self, path, secret, data, address="127.0.0.1"):
        scope = {
            "type": "http",
            "method": "POST",
            "path": f"/rooms/{path}",
            "headers": [(b"x-blotto-secret", secret.encode())],
            "client": (address, 1),
        }
        sent = []

        async def receive():
            return {"type": "http.request", "body": data}

        async def send(message):
            sent.append(message)

        asyncio.run(self._app(scope, receive, send))
        reply = json.loads(sent[1]["body"])
        if sent[0]["status"] != 200:
            raise Refused(f"{sent[0]['status']}: {reply['error']}")
        return reply

    def caller(self, role, secret, room=None):
        def call(action, **body):
            return self.post(f"{role}/{action}", secret, json.dumps({"room": room} | body).encode())

        return call


class Class:
    """A room on ``site``, which `restart` replaces."""

    def __init__(self, folder, game):
        self.folder, self.site = folder, Site(folder)
        self.code = None
        self.code = self.teach("create", game=game.to_dict(), title="")["room"]

    def restart(self):
        self.site.server.school.database.close()
        self.site = Site(self.folder)

    def teach(self, action, **body):
        return self.site.caller("teacher", self.site.key, self.code)(action, **body)

    def phone(self, nickname=None):
        token = secrets.token_hex(24)

        def ask(action, **body):
            return self.site.caller("student", token, self.code)(action, **body)

        ask.token = token
        if nickname is not None:
            ask.id = ask("join", nickname=nickname)["me"]["id"]
        return ask

    def open_round(self, C="1"):
        self.teach("open_round", C=C)
        return self.teach("state")["showing"]

    def play(self, plans, C="1"):
        activity = self.open_round(C)
        for phone, plan in plans.items():
            phone("hand_in", activity=activity, answer=plan)
        self.teach("show", activity=activity, step=1)
        return activity


@pytest.fixture
def open_site(new_class, tmp_path):
    """Serves whatever rooms `tmp_path` holds."""
    site = Site(tmp_path)
    yield site
    site.server.school.database.close()


@pytest.fixture
def refused():
    return lambda pattern: pytest.raises(Refused, match=pattern)


@pytest.fixture
def new_class(tmp_path, monkeypatch):
    """Jobs run in this process, when their result is first looked at."""

    jobs = {}

    def job(owner, function, key, needs, **kwargs):
        view = cache(lambda: JobView("done", list(function(**kwargs))[-1]))
        return jobs.setdefault((function, key), SimpleNamespace(view=view))

    monkeypatch.setattr(theory, "job", job)
    monkeypatch.setattr(teacher, "pool", lambda: SimpleNamespace(release=lambda owner: None))
    made = []

    def make(game):
        made.append(Class(tmp_path, game))
        return made[-1]

    yield make
    for each in made:
        each.site.server.school.database.close()


@pytest.fixture
def room(new_class):
    """On six robots a side, and three nodes."""
    return new_class(preset("one-6-against-5").replace(player2=[6, 0, 0]))
