"""A browser tab without the browser: Streamlit's websocket protocol, as its front end speaks it."""

import asyncio
import json
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from html import unescape

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection

from blotto_ui.frame import c_control

# The front end keeps a large message for this many runs, and says which ones it holds.
_CACHE_RUNS = 2


@dataclass(frozen=True)
class Status:
    """The status line. ``game`` is the key of the game that it claims to be about."""

    game: str
    state: str
    status: str
    value: float | None


class Tab:
    """Sends the slider's value, fires fragments' timers, and reads what the page shows."""

    def __init__(self, connection: ClientConnection, page: str, query: str) -> None:
        self.status: Status | None = None
        self.statuses: set[Status] = set()
        self.titles: set[str] = set()
        self.errors: list[str] = []
        self.runs = 0
        self.bytes = 0
        self._connection = connection
        self._page, self._page_hash, self._query = page, "", query
        self._slider_id = self._choice = ""
        self._timers: dict[str, tuple[float, asyncio.Task[None]]] = {}
        self._held: dict[str, tuple[ForwardMsg, int]] = {}
        self._changed = asyncio.Condition()

    async def listen(self) -> None:
        """Open the page, and follow it until cancelled."""
        await self._rerun()
        try:
            async for data in self._connection:
                assert isinstance(data, bytes)
                self.bytes += len(data)
                self._handle(ForwardMsg.FromString(data))
                async with self._changed:
                    self._changed.notify_all()
            self.errors.append("The server closed the connection.")
        finally:
            self._stop_timers(*self._timers)

    async def choose_c(self, value: float) -> None:
        self._choice = json.dumps({"choice": {"value": value, "ticket": f"{time.time()}:{value}"}})
        await self._rerun()

    async def until(self, condition: Callable[[Status], bool]) -> None:
        async with self._changed:
            await self._changed.wait_for(lambda: self.status and condition(self.status))

    async def _rerun(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_script_hash = self._query, self._page_hash
        state.page_name = "" if self._page_hash else self._page
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        state.cached_message_hashes.extend(self._held)
        state.widget_states.SetInParent()
        if self._choice:
            state.widget_states.widgets.add(id=self._slider_id, json_value=self._choice)
        await self._connection.send(message.SerializeToString())

    def _handle(self, message: ForwardMsg) -> None:
        if message.ref_hash:
            if message.ref_hash not in self._held:
                return
            message = self._held[message.ref_hash][0]
        if message.metadata.cacheable:
            self._held[message.hash] = message, self.runs
        match message.WhichOneof("type"):
            case "new_session" if not message.metadata.run.fragment_ids:
                self._stop_timers(*self._timers)
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "auto_rerun":
                self._start_timer(message.auto_rerun.fragment_id, message.auto_rerun.interval)
            case "stop_auto_rerun":
                self._stop_timers(*message.stop_auto_rerun.fragment_ids)
            case "delta":
                self._read(message.delta.new_element)
            case "script_finished" if message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                self.runs += 1
                self._held = {
                    name: held
                    for name, held in self._held.items()
                    if self.runs - held[1] <= _CACHE_RUNS
                }

    def _start_timer(self, fragment: str, interval: float) -> None:
        async def fire() -> None:
            while True:
                await asyncio.sleep(interval)
                await self._rerun(fragment)

        if fragment not in self._timers or self._timers[fragment][0] != interval:
            self._stop_timers(fragment)
            self._timers[fragment] = interval, asyncio.create_task(fire())

    def _stop_timers(self, *fragments: str) -> None:
        for fragment in fragments:
            if timer := self._timers.pop(fragment, None):
                timer[1].cancel()

    def _read(self, element: Element) -> None:
        match element.WhichOneof("type"):
            case "exception":
                self.errors.append(f"{element.exception.type}: {element.exception.message}")
            case "alert" if element.alert.format == Alert.ERROR:
                self.errors.append(element.alert.body)
            case "bidi_component" if element.bidi_component.id.endswith(c_control.KEY):
                self._slider_id = element.bidi_component.id
            case "html":
                self._read_html(element.html.body)

    def _read_html(self, html: str) -> None:
        if title := re.search(r'class="blotto-title".*?<b>(.*?)</b>', html):
            self.titles.add(unescape(title[1]))
        if html.startswith('<div class="blotto-status"'):
            data = dict(re.findall(r'data-(\w+)="([^"]*)"', html))
            shown = re.search(r'class="blotto-value">(.*?)<', html)
            value = float(shown[1].replace("−", "-")) if shown else None
            self.status = Status(data["game"], data["state"], data["status"], value)
            self.statuses.add(self.status)
            if self.status.state == "failed":
                self.errors.append(unescape(re.sub("<.*?>", " ", html)))
