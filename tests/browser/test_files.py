"""The Files page: previews, links and downloads."""

import json
from pathlib import Path

from playwright.sync_api import expect

from blotto_core import preset
from blotto_core.files.documents import from_bytes, load_result
from blotto_core.files.links import encode_link

RESULT = Path(__file__).parent.parent / "released" / "saved" / "format-1-result.json"
MARKUP = "<img src=x onerror=alert(1)>"


def upload(lab, files):
    lab.page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )


def download(lab, label):
    lab.settle()
    with lab.page.expect_download() as event:
        lab.page.get_by_role("button", name=label).click()
    return Path(event.value.path()).read_bytes()


def test_an_upload_is_previewed_flipped_and_only_then_used(lab):
    lab.open("files", game=preset("one-6-against-5"))
    title, preview = lab.page.locator(".blotto-title"), lab.page.locator(".st-key-preview")
    matrix = f"Roads\n\n;{MARKUP};**x**;=1+1\n{MARKUP};0;0;1\n**x**;1;0;0\n=1+1;0;1;0\n"
    upload(lab, {"ring.csv": matrix.encode("utf-16")})
    expect(preview).to_contain_text("Read from row to column")
    expect(preview).to_contain_text("Rows outside the matrix: 'Roads'")
    expect(title).to_contain_text("Classic Blotto")

    preview.get_by_text("(the paper)").click()
    expect(preview).to_contain_text("Read from column to row")
    box = lab.page.get_by_label("Or paste from a spreadsheet")
    box.fill(f"\t{MARKUP}\t**x**\t=1+1\nPlayer 1\t70%\t0,1\t1/5\nPlayer 2\t0,2\t0,2\t0,6")
    box.blur()
    expect(preview).to_contain_text("Player 2: 1 in all")
    expect(preview).to_contain_text(MARKUP)
    assert lab.page.locator("img[src=x]").count() == 0

    lab.page.get_by_role("button", name="Use this game").click()
    expect(title).to_contain_text("ring")
    lab.wait_for_result()
    game = from_bytes(download(lab, "The game"))
    assert set(game.edges) == {(MARKUP, "**x**"), ("**x**", "=1+1"), ("=1+1", MARKUP)}
    assert game.player1.tolist() == [[0.7, 0.1, 0.2]]
    assert f"{MARKUP},**x**,'=1+1".encode() in download(lab, "The strategies")

    lab.page.get_by_role("button", name="Undo").click()
    expect(title).to_contain_text("Classic Blotto")


def test_an_ambiguous_file_changes_nothing_until_it_is_settled(lab):
    lab.open("files")
    preview = lab.page.locator(".st-key-preview")
    upload(lab, {"**a**.csv": b"node;Player 1\n1;1,250\n2;3\n"})
    expect(preview).to_contain_text("**a**.csv: line 2, column 2")
    expect(preview).to_contain_text("Choose the decimal mark below.")
    lab.pick("Decimal mark", "Comma (0,5)")
    expect(preview).to_contain_text("4.25 in all")
    lab.page.get_by_role("button", name="Discard").click()
    expect(preview).to_have_count(0)
    assert from_bytes(download(lab, "The game")) == preset("one-g2")


def test_a_result_opens_again_without_solving(lab):
    # No solve takes this long, so what comes back can only be the file's own result.
    content = load_result(RESULT).to_dict() | {"seconds": 4321.0}
    lab.open("files", game=preset("one-6-against-5"))
    upload(lab, {"result.json": json.dumps(content).encode()})
    expect(lab.page.locator(".st-key-preview")).to_contain_text("bounds are as stated in the file")
    lab.page.get_by_role("button", name="Open this result").click()
    lab.wait_for_value(-0.1)
    lab.goto("Solve")
    expect(lab.page.locator(".blotto-activity")).to_contain_text("4321 s")
    lab.goto("Files")
    assert json.loads(download(lab, "The result")) == content
    assert download(lab, "A handout").startswith(b"<!doctype html>")


def test_a_file_can_still_be_fetched_after_other_runs_have_ended(lab):
    lab.open("files")
    with lab.page.expect_download() as event:
        lab.page.get_by_role("button", name="The game").click()
    for title in ("Draw", "Files", "Draw"):
        lab.goto(title)
    assert from_bytes(lab.page.request.get(event.value.url).body()) == preset("one-g2")


def test_a_link_opens_the_same_game_in_another_browser(lab, other_lab):
    game = preset("one-weighted-path").replace(name=f"{MARKUP} 東京", C=1.5)
    teacher, student = lab, other_lab
    teacher.context.grant_permissions(["clipboard-read", "clipboard-write"])
    teacher.open("files", game=game)
    teacher.page.get_by_role("button", name="Copy", exact=True).click()
    expect(teacher.page.get_by_role("button", name="Copied")).to_be_visible()
    link = teacher.page.evaluate("navigator.clipboard.readText()")
    teacher.leave()

    student.visit(link)
    expect(student.page.locator(".blotto-title")).to_contain_text(game.name)
    student.goto("Files")
    assert from_bytes(download(student, "The game")) == game


def test_a_damaged_or_oversized_link_gets_a_message(lab):
    link = encode_link(preset("cyclic-g3"))
    for text, message in (
        (link[:-20], "link is damaged"),
        (link + "A" * 31_000, "link is too long"),
    ):
        lab.visit(f"{lab.url}/files?game={text}")
        expect(lab.page.get_by_role("alert").filter(has_text=message)).to_be_visible()
        expect(lab.page.locator(".blotto-title")).to_contain_text(preset("one-g2").name)


def test_roles_are_changed_above_the_table_and_lengths_on_request(lab):
    lab.open("files")
    preview = lab.page.locator(".st-key-preview")
    roads = b",u,v,km\n0,Mill,Dock,2.5\n1,Dock,Gate,1.5\n2,Gate,Mill,4"
    starts = f"node,Ann,{MARKUP},Cy\nMill,5,1,2\nDock,4,0,1\nGate,3,7,3".encode()
    upload(lab, {"roads.csv": roads, "starts.csv": starts})
    expect(preview).to_contain_text("does not say whose robots")
    lab.pick("Role of Cy", "Player 1")
    expect(preview).to_contain_text("Player 1 from 'Cy': 6 in all")
    lab.pick("Role of Ann", "Player 2")
    expect(preview).to_contain_text("Player 2 from 'Ann': 12 in all")
    assert lab.page.locator("img[src=x]").count() == 0

    lab.pick("Take the edges’ lengths from", "km")
    expect(preview).to_contain_text("3 of the 3 edges are longer")
    box = lab.page.get_by_label("Time until the battle")
    box.fill("4")
    box.blur()
    expect(preview).to_contain_text("time 4")
    lab.page.get_by_role("button", name="Use this game").click()
    expect(lab.page.locator(".blotto-title")).to_contain_text("roads")
    game = from_bytes(download(lab, "The game"))
    assert (game.edge_lengths, game.horizon) == ((2.5, 1.5, 4), 4)
    assert (game.player1.tolist(), game.player2.tolist()) == ([[2, 1, 3]], [[5, 4, 3]])
