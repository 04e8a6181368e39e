"""Lines like ``a -> b, c`` and ``a -- b: 4``, as rows of tail, arrow, head and the rest."""

import functools
import re
from collections.abc import Collection

from blotto_core.files.choices import Notes
from blotto_core.files.limits import MAX_ROWS, too_many
from blotto_core.files.names import listed, tidy
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row, quoted_rows
from blotto_core.game.validation import ScenarioError

_ARROW = r"<[-=]{1,3}>|[-=]{1,3}>|<-{1,2}|[↔⇄⇔→⟶⇒➔←]"
_DASH = r"(?<=\s)(?:-{1,3}|[–—>]|<>)(?=\s)|(?<=\w)-{2,3}(?=\w)"  # These are found inside names too.
_LABELLED = r"(?<![<\w])-{1,2} ?\(?(\d[\d.]*+)\)? ?(?=-{1,2}>)"  # As in a -4-> b.
_JOINT = re.compile(f"({_ARROW}|{_DASH})")
_NUMBER = r"-?\d[\d.,]*+(?: ?[a-z]{1,7})?"
_MARKED_REST = re.compile(
    rf" ?(?:[:=,] ?({_NUMBER})|\(((?:\w+ ?[=:]? ?)?{_NUMBER})\)|\[(.*)\]|: (.*))$"
)
_BULLET = re.compile(r"^(?:[-*•]|\d++[.)]) (?=\w|[\"“])")
_BARE_REST = re.compile(rf" ({_NUMBER})$")


def direction_of(arrow: str) -> str | None:
    """For an arrow or a dash, "forth", "back" or "both". None for other text."""
    if not re.fullmatch(f"{_ARROW}|-{{1,3}}|[–—>]|<>", arrow):
        return None
    back, forth = arrow[0] in "<←", arrow[-1] in ">→⟶⇒➔"
    return "both" if back == forth else "back" if back else "forth"


def has_arrows(rows: list[Row], blanks: Collection[str] = ()) -> bool:
    """``blanks`` are cells that must not count as arrows, such as a matrix's dashes."""
    last_rows = rows[-TOP_ROWS:]
    if 2 * sum(_has_arrow(row, blanks) for row in last_rows + last_rows[-1:]) > len(last_rows) + 1:
        return True
    # A hyphen is an arrow only if every word has one, no word returns, and their halves do.
    words = [cell for row in last_rows for cell in row.filled if not is_number(cell)]
    pairs = [pair for word in set(words) if len(pair := re.split("[-–]", word)) == 2 and all(pair)]
    if not words or len(pairs) < len(words):
        return False
    tails, heads = map(set, zip(*pairs, strict=True))
    return bool(tails & heads) or (len(tails) < len(pairs) and len(last_rows[-1].cells) == 1)


def _has_arrow(row: Row, blanks: Collection[str]) -> bool:
    """Whether an arrow joins the row's names. Inside one of several cells a dash is a name's."""
    if any(re.search(_ARROW, cell) for cell in row.cells[:4]):
        return True
    has_dash = all(map(is_number, row.cells[1:3])) and _JOINT.search(row[0])
    return bool(has_dash) or any(map(direction_of, {*row.cells[1:-1][:TOP_ROWS]} - {*blanks}))


def _text(row: Row, separator: str) -> str:
    """The row as it was typed, or for igraph's ``1->2 2->3`` with commas."""
    are_edges = all(re.fullmatch(r"\w++(->|--)\w++", cell) for cell in row.filled)
    comma = f"{separator} " if separator in (",", ";") else ", " if are_edges else " "
    return _BULLET.sub("", tidy(comma.join(row.filled)).strip("{};, "))


def arrow_rows(grid: Grid, rows: list[Row], notes: Notes) -> list[Row]:
    texts = [_text(row, grid.separator) for row in rows]
    if not any(map(_JOINT.search, texts)):
        texts = [re.sub("[-–]", " - ", text) for text in texts]
    edges: list[Row] = []
    titles = []
    for row, text in zip(rows, texts, strict=True):
        if _JOINT.search(text):
            edges += _edges(row.line, text)
        elif not edges:
            titles.append(row)
        elif text:
            edges.append(Row(row.line, [text]))
        if len(edges) > MAX_ROWS:
            raise too_many("edges, counting repeats,", MAX_ROWS)
    if titles:
        notes.ignored.append(f"Above the list: {quoted_rows(titles)}.")
    return _with_heads_apart(edges, notes)


def _edges(line: int, text: str) -> list[Row]:
    """The edges of ``a -> b -> c, d -> e``. A head may still hold a list or a weight."""
    text = re.sub(rf"[,;] (?={_ARROW})|(?:(?<=[>→])|(?<= -)|(?<= --))[,;](?= )", " ", text)
    weights, text = re.findall(_LABELLED, text), re.sub(_LABELLED, "", text)
    # Beside a real arrow, a dash is a part of a name.
    joint = f"({_ARROW})" if " - " in text and re.search(_ARROW, text) else _JOINT
    parts = [part.strip() for part in re.split(joint, text)]
    if not all(parts[:-1]) or (not parts[-1] and len(parts) > 3):
        raise ScenarioError(f"line {line}: an arrow needs a name at each end.")
    edges = []
    for at in range(1, len(parts), 2):
        tail, arrow, head = parts[at - 1 : at + 2]
        if at > 1:
            tail = re.split("[,;] ", tail)[-1]
        if at + 2 < len(parts):
            head = re.sub("[,;] [^,;]*$", "", head)
        edges.append(Row(line, [tail, arrow, head, *weights[at // 2 :][:1]]))
    return edges


def _with_heads_apart(edges: list[Row], notes: Notes) -> list[Row]:
    """A row for each head. Tails stand alone, so they show what is a part of a name."""
    tails = {edge[0] for edge in edges}
    # In "1 -> 2, 3" the 3 is a weight if the nodes have a line for each edge.
    lists_numbers = all(map(is_number, tails)) and (
        len(tails) == len(edges) or {edge[2].count(",") for edge in edges} != {1}
    )
    known = tails | {edge[2] for edge in edges}
    names_in = functools.cache(lambda text: _joined(text, known))

    @functools.cache
    def heads_in(text: str) -> list[tuple[str, str]]:
        return [
            (head, "") if head in tails else _name_and_rest(head)
            for part in names_in(text)
            for head in ([part] if part in tails else _listed_heads(part, lists_numbers))
        ]

    rows = [
        Row(edge.line, [tail, edge[1] * bool(name), name, rest or edge[3]])
        for edge in edges
        for tail in names_in(edge[0])
        for name, rest in heads_in(edge[2])
    ]
    numbered = [
        (row, found)
        for row in rows
        if row[2] not in tails and not row[3] and (found := _BARE_REST.search(row[2]))
    ]
    if any(row[0] != row[2][: found.start()] in tails for row, found in numbered):
        for row, found in numbered:
            row.cells[2:] = row[2][: found.start()], found[1]
    elif numbered and not any(map(_BARE_REST.search, tails)):
        names = listed(row[2] for row, _ in numbered)
        notes.assumed.append(
            f"A number after a name is read as a part of it: {names}. If it is a length, put a "
            "colon before it."
        )
    return [Row(row.line, row.cells if row[3] else row.cells[:3]) for row in rows]


def _joined(text: str, known: set[str]) -> list[str]:
    """The names in ``a and b`` or ``a, b``, if each also stands alone somewhere."""
    names = re.split(", | and | & ", text, maxsplit=TOP_ROWS)
    return names if known.issuperset(names) and not any(map(is_number, names[1:])) else [text]


def _name_and_rest(head: str) -> tuple[str, str]:
    """``b: 4``, ``b (4 km)`` and ``b [weight=4]`` in two parts."""
    marked = _MARKED_REST.search(head[:1000], 1)
    if not marked:
        return head, ""
    rest = next(filter(None, marked.groups()), "")
    return head[: marked.start()], re.sub(rf'^\w++ ?[=:] ?"?({_NUMBER})"?$', r"\1", rest)


def _listed_heads(text: str, lists_numbers: bool) -> list[str]:
    """The names in ``b, c``, ``[b, c]`` or ``{b c}``."""
    if text.startswith("{") and "," not in text:
        text = text.replace(" ", ", ")
    if text.startswith(("{", "[")):
        text = text.strip("{}[], ")
    heads: list[str] = []
    for piece in re.split(r"[,;] (?![^\[(]{0,80}[\])])", text):
        if heads and is_number(piece) and not (lists_numbers and piece.isdigit()):
            heads[-1] = f"{heads[-1][:1000]}, {piece}"
        else:
            heads.append(piece)
    return heads
