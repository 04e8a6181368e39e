"""A browser tab without the browser: Streamlit's websocket protocol, as its front end speaks it."""

import asyncio
import json
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from html import unescape
from typing import Any

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.BidiComponent_pb2 import BidiComponent
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection

from blotto_ui.frame import sliders

# The front end keeps a large message for this many runs, and says which ones it holds.
_CACHE_RUNS = 2
_LONGEST_SLIDER_WAIT = 1.5


@dataclass(frozen=True)
class Status:
    """The status line. ``game`` is the key of the game that it claims to be about."""

    game: str
    state: str
    status: str
    value: float | None
    seconds: float  # Of solving.


def _data(component: BidiComponent) -> dict[str, Any]:
    return json.loads(component.json or component.mixed.json)


class Tab:
    """Does what the slider and the tickers do, and reads what the page shows.

    Unlike them it never repeats a request, so that an answer which the server loses is noticed.
    """

    def __init__(self, connection: ClientConnection, page: str, query: str) -> None:
        self.status: Status | None = None
        self.statuses: dict[Status, float] = {}  # Each with the time when it first came.
        self.titles: set[str] = set()
        self.errors: list[str] = []
        self.runs = 0
        self.questions = 0
        self.bytes = 0
        self._connection = connection
        self._page, self._page_hash, self._query = page, "", query
        self._slider_id = self._ticket = self._applied_ticket = self._session = ""
        self._widgets: dict[str, str] = {}
        self._running = False
        self._asking = False
        self._bells: dict[str, tuple[str, str]] = {}
        self._timers: dict[str, asyncio.Task[None]] = {}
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
            self._stop_timers()

    async def choose_c(self, value: float) -> None:
        self._ticket = f"{time.time()}:{value}"
        choice = {"value": value, "ticket": self._ticket, "session": self._session}
        self._widgets[self._slider_id] = json.dumps({"choice": choice})
        await self._rerun()

    @property
    def slider_is_free(self) -> bool:
        """During a drag, the slider reports a value only once the page has taken the last."""
        sent_at = float(self._ticket.partition(":")[0] or 0)
        return self._ticket == self._applied_ticket or time.time() - sent_at > _LONGEST_SLIDER_WAIT

    async def until(self, condition: Callable[[Status], bool]) -> None:
        async with self._changed:
            await self._changed.wait_for(lambda: self.status and condition(self.status))

    async def _rerun(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_script_hash = self._query, self._page_hash
        state.page_name = "" if self._page_hash else self._page
        state.fragment_id = fragment
        state.cached_message_hashes.extend(self._held)
        state.widget_states.SetInParent()
        for widget, value in self._widgets.items():
            state.widget_states.widgets.add(id=widget, json_value=value)
        await self._connection.send(message.SerializeToString())

    def _handle(self, message: ForwardMsg) -> None:
        if message.ref_hash:
            if message.ref_hash not in self._held:
                return
            message = self._held[message.ref_hash][0]
        if message.metadata.cacheable:
            self._held[message.hash] = message, self.runs
        match message.WhichOneof("type"):
            case "new_session":
                self._running = True
                if not message.metadata.run.fragment_ids:
                    self._stop_timers()
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "delta":
                self._read(message.delta.new_element, message.delta.fragment_id)
            case "script_finished" if message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                self._running = False
                self._count_run(message.script_finished == message.FINISHED_SUCCESSFULLY)

    def _count_run(self, whole_page: bool) -> None:
        if self._asking and not whole_page:
            self.questions += 1
        else:
            self.runs += 1
            self._held = {
                name: held
                for name, held in self._held.items()
                if self.runs - held[1] <= _CACHE_RUNS
            }
        self._asking = False

    def _follow_ticker(self, widget: str, fragment: str, data: dict[str, Any]) -> None:
        name = data["name"]
        if data["answer"] is None:
            self._bells[name] = widget, fragment
            self._stop_timers(name)
            return

        async def fire() -> None:
            await asyncio.sleep(data["pause"])
            while self._running:
                await asyncio.sleep(0.05)
            target, its_fragment = self._bells[name] if data["ring"] else (widget, fragment)
            self._widgets[target] = json.dumps({"asked": time.time()})
            self._asking = not data["ring"]
            await self._rerun(its_fragment)

        self._stop_timers(name)
        self._timers[name] = asyncio.create_task(fire())

    def _stop_timers(self, only: str | None = None) -> None:
        for name in [name for name in self._timers if only in (None, name)]:
            self._timers.pop(name).cancel()

    def _read(self, element: Element, fragment: str) -> None:
        component = element.bidi_component
        match element.WhichOneof("type"):
            case "exception":
                self.errors.append(f"{element.exception.type}: {element.exception.message}")
            case "alert" if element.alert.format == Alert.ERROR:
                self.errors.append(element.alert.body)
            case "bidi_component" if component.id.endswith(sliders.C_KEY):
                self._slider_id = component.id
                data = _data(component)
                self._applied_ticket, self._session = data["ticket"] or "", data["session"]
            case "bidi_component" if component.component_name == "blotto_ticker":
                self._follow_ticker(component.id, fragment, _data(component))
            case "html":
                self._read_html(element.html.body)

    def _read_html(self, html: str) -> None:
        if title := re.search(r'class="blotto-title".*?<b>(.*?)</b>', html):
            self.titles.add(unescape(title[1]))
        if html.startswith('<div class="blotto-status"'):
            data = dict(re.findall(r'data-(\w+)="([^"]*)"', html))
            shown = re.search(r'class="blotto-value">(.*?)<', html)
            value = float(shown[1].replace("−", "-")) if shown else None
            self.status = Status(
                data["game"], data["state"], data["status"], value, float(data["seconds"])
            )
            self.statuses.setdefault(self.status, time.monotonic())
            if self.status.state == "failed":
                self.errors.append(unescape(re.sub("<.*?>", " ", html)))
