"""The controls for what a file leaves open."""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from blotto_core.files.choices import Choices
from blotto_core.files.documents import about
from blotto_core.files.numbers import parse_numbers, parse_typed
from blotto_core.files.text import CODE_PAGES

# Each choice's label, and its answers. The first answer leaves it to the files.
_MENUS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "graph_format": (
        "A graph’s table is",
        {
            None: "Automatic",
            "edges": "An edge list",
            "neighbours": "Lists of neighbours",
            "matrix": "A matrix",
        },
    ),
    "header": (
        "An edge list starts with",
        {None: "Automatic", True: "A header or counts", False: "An edge"},
    ),
    "undirected": ("Edges go", {False: "As in the file", True: "Both ways"}),
    "match_case": ("In an edge list, a and A are", {False: "One node", True: "Two nodes"}),
    "nodes_in": (
        "Amounts have",
        {None: "Automatic", "rows": "A row per node", "columns": "A column per node"},
    ),
    "decimal": (
        "Decimal mark",
        {None: "Automatic", "point": "Point (0.5)", "comma": "Comma (0,5)"},
    ),
    "encoding": ("Encoding", {None: "Automatic", **CODE_PAGES}),
    "flip_y": ("The drawing is", {False: "As in the file", True: "Upside down"}),
    "keep_type_names": ("Robot types are called", {False: "R1, R2, …", True: "As in the table"}),
    "allow_stay": ("Staying", {None: "Unchanged", True: "Allowed", False: "Off"}),
    "kind": (
        "Robots",
        {
            None: "Automatic",
            "homogeneous": "One type",
            "linear": "Ranked (linear)",
            "cyclic": "Cyclic",
        },
    ),
}
_BOXES = {
    "ratios": ("Ratios", "2 2 2"),
    "horizon": ("Time until the battle", "Unchanged"),
    "sheet": ("Sheet", "Automatic"),
}
_FLAGS = re.compile(r" \((--?[A-Za-z][\w-]*)(?:[ ,][^()]*)?\)(?=[.,])")
CONTROL_WIDTH = 260


def show(prefix: str, prominent: Collection[str], lengths: Sequence[str]) -> None:
    """The ``prominent`` controls, a menu of what could be ``lengths``, and the rest folded away.

    ``prefix`` is new for each import, which then starts without choices.
    """
    names = [*_MENUS, *_BOXES]
    with st.container(horizontal=True):
        key = f"{prefix}_length"
        # The chosen one stays, even when it has led to a refusal.
        if names_of_lengths := list(
            dict.fromkeys(filter(None, [*lengths, st.session_state.get(key)]))
        ):
            st.selectbox(
                "Take the edges’ lengths from",
                ["", *names_of_lengths],
                format_func=lambda name: name or "Nowhere",
                key=key,
                width=CONTROL_WIDTH,
            )
        for name in filter(prominent.__contains__, names):
            _control(prefix, name)
    with st.expander("More options"), st.container(horizontal=True):
        for name in itertools.filterfalse(prominent.__contains__, names):
            _control(prefix, name)


def _control(prefix: str, name: str) -> None:
    key = f"{prefix}_{name}"
    if name in _MENUS:
        label, answers = _MENUS[name]
        st.selectbox(label, list(answers.values()), key=key, width=CONTROL_WIDTH)
    else:
        label, example = _BOXES[name]
        st.text_input(label, placeholder=example, key=key, width=CONTROL_WIDTH)


def chosen(prefix: str) -> Choices:
    """What the controls say, wherever on the page they stand. Raises `ScenarioError`."""
    values: dict[str, Any] = {}
    for name, (_, answers) in _MENUS.items():
        label = st.session_state.get(f"{prefix}_{name}")
        values[name] = next((key for key in answers if answers[key] == label), next(iter(answers)))
    ratios, horizon, sheet = (st.session_state.get(f"{prefix}_{at}", "").strip() for at in _BOXES)
    with about("Ratios"):
        values["ratios"] = parse_numbers(ratios) or None
    with about("Time until the battle"):
        values["horizon"] = parse_typed(horizon) if horizon else None
    for name in ("matrix", "length"):
        values[name] = st.session_state.get(f"{prefix}_{name}") or None
    return Choices(**values, sheet=sheet or None)


def asked_for(message: str) -> set[str]:
    """The controls that answer a message. It names them by the command line's flags."""
    flags = (flag.lstrip("-").removeprefix("no-") for flag in _FLAGS.findall(message))
    names = {flag.replace("-", "_") for flag in flags}
    if "allow_stay" in message:
        names.add("allow_stay")
    return names & {*_MENUS, *_BOXES, "column", "length"}


def for_the_page(message: str) -> str:
    """A message without the command line's flags."""
    return _FLAGS.sub(lambda flag: " below" if asked_for(f"{flag[0]}.") else "", message)
