"""Scenario files, result files, links and CSV export."""

import base64
import csv
import io
import json
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

from blotto_core import PRESETS, Scenario, ScenarioError, preset
from blotto_core.files.csv_export import csv_text, strategies_csv
from blotto_core.files.documents import from_bytes, load_result, load_scenario, save, to_bytes
from blotto_core.files.links import decode_link, encode_link
from blotto_core.game.generators import complete

SAMPLES = Path(__file__).parents[1] / "released" / "saved"
FORMAT_1_GAME = load_scenario(SAMPLES / "format-1-scenario.json")


def result_content():
    return json.loads((SAMPLES / "format-1-result.json").read_bytes())


@pytest.mark.parametrize("name", PRESETS)
def test_presets_survive_a_file_and_a_link(name, tmp_path):
    save(preset(name), tmp_path / "game.json")
    assert load_scenario(tmp_path / "game.json") == preset(name)
    assert decode_link(encode_link(preset(name))) == preset(name)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [("one-weighted-path", {}), ("linear-g2", {"gap": 0.3}), ("cyclic-g2", {"gap": 2.5})],
)
def test_every_result_of_a_run_opens_again_whole(name, options):
    from blotto_core import Solver

    for _, snapshot in zip(range(8), Solver(preset(name), method="milp", **options), strict=False):
        assert from_bytes(to_bytes(snapshot.result)).to_dict() == snapshot.result.to_dict()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": 0.5}, "its two mixes give -0.1"),
        ({"value": float("nan")}, "value: expected a finite number"),
        ({"found": [0, 1]}, "found: .* must contain the value"),
        ({"proved": [0, 1]}, "proved: .* must contain the found bounds"),
        ({"proved": [-3, 3]}, "status: the file says 'proved'"),
        ({"format": 3, "novelty": 1}, "newer than this Blotto Lab"),
        ({"methd": "auto"}, "unknown field 'methd'"),
        ({"method": "<b>"}, "method: expected one of"),
        ({"seed": 1.5}, "seed: expected a whole number"),
        ({"history": [{"U_l": 0}]}, "history, row 1: the field 'U_u' is missing"),
        ({"player2": {"probabilities": [1], "allocations": [[[1, 0]]]}}, "1 × 1 × 3 numbers"),
        ({"player2": {"probabilities": [1], "allocations": [[["1", 0, 0]]]}}, "must be numbers"),
        ({"player2": {"probabilities": [0.5], "allocations": [[[0.2, 0.2, 0.6]]]}}, "sum to 1"),
        ({"player2": {"probabilities": [1], "allocations": [[[0.2, 0.2, 0.5]]]}}, "cannot take"),
        ({"player2": {"probabilities": [1], "allocations": [[[0, 1, 0]]]}}, "cannot take"),
    ],
)
def test_a_result_that_does_not_add_up_is_refused(change, cause):
    with pytest.raises(ScenarioError, match=cause):
        from_bytes(json.dumps(result_content() | change).encode())


def test_bounds_that_the_files_own_strategies_beat_are_refused():
    stay, other = [[0.7, 0.1, 0.2]], [[0.4, 0.4, 0.2]]  # They get -0.4 and 0.6.
    content = result_content() | {
        "player1": {"probabilities": [0.5, 0.5], "allocations": [stay, other]},
        "player2": {"probabilities": [1], "allocations": [[[0.2, 0.2, 0.6]]]},
        "value": 0.1,
        "found": [0.1, 0.1],
        "proved": [0.1, 0.1],
    }
    with pytest.raises(ScenarioError, match=r"own strategies get, \[0.1, 0.6\]"):
        from_bytes(json.dumps(content).encode())


def test_a_scenario_file_holds_no_result_but_a_result_file_holds_a_scenario():
    assert load_scenario(SAMPLES / "format-1-result.json").C == 0.25
    with pytest.raises(ScenarioError, match="without a result"):
        load_result(SAMPLES / "format-1-scenario.json")


GAME = (
    '{"nodes": ["a", "b"], "edges": [["a", "b"]], "robots": {"kind": "homogeneous"},\n'
    '"player1": [[1, 0]], "player2": [[0, 1]], "C": 0.5, "allow_stay": true}'
)


def test_letter_case_in_a_scenario_is_forgiven():
    retyped = GAME.upper().replace("TRUE", "true").replace('["A", "B"], ', '["a", "b"], ', 1)
    assert from_bytes(retyped.replace("ALLOW_STAY", "allowStay").encode()) == from_bytes(
        GAME.encode()
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("allow_stay", "alow_stay", "unknown field 'alow_stay'. Did you mean 'allow_stay'"),
        ("kind", "knid", "unknown field 'knid'"),
        ('"C": 0.5', '"C": 0.5, "C": 1', "'C' is given twice"),
        ('"C": 0.5', '"C": 0.5, "c": 1', "'C' is given twice"),
        ("0.5", "0,5", "line 2, .* decimal point"),
        ("0.5", "NaN", "C: expected a finite number"),
        ("0.5", "9" * 5000, "digits"),
        ("true}", "true,}", "Remove the comma"),
        ("true}", "True}", "spells these true"),
        ("true}", "true", "ends too early"),
        ('"C"', "“C”", "straight double quotes"),
        ('"C"', '// lead\n"C"', "no comments"),
    ],
)
def test_faults_in_a_scenario_are_named_on_both_paths(read, old, new, cause):
    for open_file in (from_bytes, read):
        with pytest.raises(ScenarioError, match=cause):
            open_file(GAME.replace(old, new).encode())


def test_reading_files_imports_nothing_heavy():
    code = (
        "import sys, blotto_core.files.importing;"
        "print({'scipy', 'numba', 'networkx', 'mip', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def link_of(plain):
    return f"1.{base64.urlsafe_b64encode(zlib.compress(plain)).decode().rstrip('=')}z"


LINK = encode_link(FORMAT_1_GAME)


def test_a_link_survives_mail_and_sentences():
    assert decode_link(f"{LINK[:60]}\r\n {LINK[60:]}).") == FORMAT_1_GAME


def test_no_cut_of_a_link_opens_as_a_game():
    for length in range(len(LINK)):
        with pytest.raises(ScenarioError, match="damaged"):
            decode_link(LINK[:length])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LINK[:40] + LINK[44:], "damaged"),
        ("3" + LINK[1:], "newer than this Blotto Lab"),
        ("1." + "A" * 40_000, "too long"),
        (link_of(b" " * 20_000_000), "unpacks to more than the limit of 2 MB"),
        (link_of(b"[" * 100_000), "nested deeper"),
        (link_of(b"\xff"), "damaged"),
        (link_of(b"[]"), "does not hold a valid game"),
        (link_of(b'{"nodes": ["a"], "edges": [1]}'), "a node that is not there"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_links_are_refused(text, cause):
    with pytest.raises(ScenarioError, match=cause):
        decode_link(text)


def test_a_dense_game_fits_a_link_but_thousands_of_digits_do_not():
    dense = Scenario(**complete(120).named(), player1=[1] * 120, player2=[2] * 120, C=1)
    assert decode_link(encode_link(dense)) == dense
    amounts = np.random.default_rng(0).random((2, 10, 300))
    noisy = Scenario(
        nodes=range(300),
        edges=[],
        kind="linear",
        ratios=[2] * 9,
        player1=amounts[0],
        player2=amounts[1],
        C=1,
    )
    with pytest.raises(ScenarioError, match="too large for a link"):
        encode_link(noisy)


@pytest.mark.parametrize(
    "name", ["=1+1", "+1", "-2+3", "@A1", " =1", "\t=1", "a;=1+1", "a\n=1", '"=1']
)
@pytest.mark.parametrize("separator", ",;\t")
def test_no_spreadsheet_finds_a_formula(name, separator):
    rows = csv.reader(io.StringIO(csv_text([["x", name], [name, "x"]])), delimiter=separator)
    assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for row in rows for cell in row)


def test_strategies_as_csv():
    result = load_result(SAMPLES / "format-1-result.json")
    header, *rows = csv.reader(io.StringIO(strategies_csv(result).decode("utf-8-sig")))
    assert header == ["player", "strategy", "probability", "robot type", "1", "2", "3"]
    table = np.array(rows, dtype=float)
    for player in (1, 2):
        own = table[table[:, 0] == player]
        assert own[:, 2].tolist() == result.mix(player).probabilities.tolist()
        assert own[:, 4:].tolist() == result.mix(player).allocations[:, 0].tolist()
