"""Python's end of the line from a browser component; channel.js is the other.

Streamlit delivers only a component's latest value, so quick clicks would overwrite each other.
The browser therefore numbers its actions and repeats each one until it is acknowledged.
"""

import secrets
from collections.abc import Callable, Mapping
from threading import Lock
from typing import Any

Action = Mapping[str, Any]


class Mailbox:
    """Hands over each of one component's actions once, in order."""

    def __init__(self) -> None:
        # A tab that outlives a server resends its last message, which the next must not obey.
        self._token = secrets.token_hex(8)
        self._sender: str | None = None
        self._done = 0
        # A script that Streamlit has superseded runs on for a moment beside its successor.
        self._lock = Lock()

    def deliver(self, message: Mapping[str, Any] | None, perform: Callable[[Action], None]) -> None:
        if not message or message["token"] != self._token:
            return
        with self._lock:
            if message["sender"] != self._sender:
                self._sender, self._done = message["sender"], 0
            for action in message["actions"]:
                if action["number"] > self._done:
                    self._done = action["number"]
                    perform(action)

    def receipt(self) -> dict[str, Any]:
        """Goes to the browser together with the state that the actions led to."""
        with self._lock:
            return {"token": self._token, "sender": self._sender, "done": self._done}
