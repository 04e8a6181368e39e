"""One user's draft, its undo history, and how it keeps in step with the shared scenario."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import RLock
from typing import Any

from blotto_core.game.presets import PRESETS, preset
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError
from blotto_ui.views.draw import graph_edits, notices, robot_edits, travel_edits
from blotto_ui.views.draw.draft import Draft
from blotto_ui.widgets.board.mailbox import Action

UNDO_LIMIT = 100
_SLIDERS = ("C", "horizon")
OWN_GAME = "My game"
_PRESET_TITLES = {preset(name).name for name in PRESETS}

Edit = Callable[[Draft], Draft]

_EDITS: dict[str, Callable[..., Draft]] = {
    "add": graph_edits.add_node,
    "move": graph_edits.move_node,
    "rename": graph_edits.rename_node,
    "delete": graph_edits.delete_node,
    "connect": graph_edits.connect,
    "disconnect": graph_edits.disconnect,
    "tidy": graph_edits.tidy,
    "clear": graph_edits.clear,
    "length": travel_edits.set_length,
    "close": travel_edits.set_closed,
    "measure": travel_edits.measure,
}


class Editor:
    """The draft may be invalid for a while; the scenario shared by all pages never is."""

    def __init__(self, shared: Scenario) -> None:
        self.draft = Draft.of(shared)
        self.notice: notices.Notice | None = None
        # By (node, column): text that is no amount, and why. It stays in its cell to be mended.
        self.bad_cells: dict[tuple[str, str], tuple[str, str]] = {}
        self._past: deque[Draft] = deque(maxlen=UNDO_LIMIT)
        self._future: list[Draft] = []
        self._shared, self._shared_draft = shared, self.draft
        self._offered: deque[tuple[Scenario, Draft]] = deque(maxlen=2)
        self._lock = RLock()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def apply(self, edit: Edit, place: str = notices.CANVAS, label: str = "") -> None:
        """Make the edit, or leave the draft as it is and say why, at the control's ``place``."""
        with self._lock:
            try:
                edited = edit(self.draft)
            except ScenarioError as error:
                self.notice = notices.refusal(error, place, label)
                return
            self.notice = notices.remark(self.draft, edited, place)
            self._advance(_retitled(self.draft, edited))

    def perform(self, action: Action) -> None:
        """Carry out an action of the canvas or the table."""
        if action["name"] == "undo":
            self.undo()
        elif action["name"] == "redo":
            self.redo()
        elif action["name"] == "cells":
            self._fill(*action["values"])
        else:
            self.apply(lambda draft: _EDITS[action["name"]](draft, *action["values"]))

    def undo(self) -> None:
        with self._lock:
            if self._past:
                self._future.append(self.draft)
                self.draft, self.notice = self._past.pop(), None
                self.bad_cells = {}

    def redo(self) -> None:
        with self._lock:
            if self._future:
                self._past.append(self.draft)
                self.draft, self.notice = self._future.pop(), None
                self.bad_cells = {}

    def follow(self, shared: Scenario) -> None:
        """Take over a change made elsewhere. Undo brings back a draft that it replaces."""
        with self._lock:
            if shared is self._shared:
                return
            previous, self._shared = self._shared, shared
            for scenario, draft in self._offered:
                if scenario is shared:
                    self._shared_draft = draft
                    return
            self._offered.clear()
            incoming = Draft.of(shared)
            slid = {
                field: getattr(shared, field)
                for field in _SLIDERS
                if getattr(shared, field) != getattr(previous, field)
            }
            if slid and replace(Draft.of(previous), **slid).same_as(incoming):
                for field, value in slid.items():
                    self._slide(field, getattr(previous, field), value)
            else:
                self._advance(incoming)
                self._shared_draft, self.notice = self.draft, None

    def unshared(self) -> Scenario | None:
        """The draft's game, if it is valid and the other pages don't have it yet."""
        with self._lock:
            if self.draft is self._shared_draft or self.draft.problem:
                return None
            for scenario, draft in self._offered:
                if draft is self.draft:
                    return scenario
            self._offered.append((self.draft.to_scenario(), self.draft))
            return self._offered[-1][0]

    def _fill(self, cells: Sequence[Sequence[str]]) -> None:
        with self._lock:
            bad, amounts = dict(self.bad_cells), {}
            whole = self.draft.whole_robots
            for node, column, text in cells:
                try:
                    amounts[node, column] = robot_edits.read_cell(node, column, text, whole)
                    bad.pop((node, column), None)
                except ScenarioError as error:
                    bad[node, column] = text, str(error)
            self.apply(lambda draft: robot_edits.set_cells(draft, amounts))
            self.bad_cells = bad

    def _advance(self, draft: Draft) -> None:
        if not draft.same_as(self.draft):
            if draft.amounts is not self.draft.amounts or draft.nodes != self.draft.nodes:
                self.bad_cells = {}
            self._past.append(self.draft)
            self._future.clear()
            self.draft = draft

    def _slide(self, field: str, old: float, new: Any) -> None:
        """Undo doesn't move a slider back."""

        def updated(draft: Draft) -> Draft:
            return replace(draft, **{field: new}) if old == getattr(draft, field) else draft

        in_step = self.draft is self._shared_draft
        self.draft = updated(self.draft)
        self._shared_draft = self.draft if in_step else updated(self._shared_draft)
        self._past = deque(map(updated, self._past), maxlen=UNDO_LIMIT)
        self._future = list(map(updated, self._future))


def _retitled(before: Draft, after: Draft) -> Draft:
    """A preset's title describes its game, so it goes once that is another game."""
    redrawn = replace(
        before,
        name=after.name,
        nodes=after.nodes,
        positions=after.positions,
        type_names=after.type_names,
    )
    if after.name in _PRESET_TITLES and not after.same_as(redrawn):
        return replace(after, name=OWN_GAME)
    return after
