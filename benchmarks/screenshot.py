"""Take a screenshot of the dashboard. Without arguments, retake the README's."""

import argparse
from contextlib import ExitStack
from pathlib import Path

from browser_harness import ROOT, Lab, Server, chromium

from blotto_core import PRESETS, preset
from blotto_core.files.documents import load_scenario


def play_a_round(lab: Lab) -> None:
    """Start shows its answer only when asked, and is best seen after a move."""
    lab.page.get_by_role("button", name="Play round").click(trial=True)
    for slider in lab.page.locator(".order [type=range]").all()[1:3]:
        slider.press("ArrowRight")
        slider.press("ArrowRight")
    lab.page.get_by_role("button", name="Play round").click()
    lab.page.get_by_text("Was that luck?").wait_for()
    lab.page.get_by_role("button", name="Show the answer").click()
    lab.page.locator(".blotto-plans").wait_for()
    lab.page.mouse.move(0, 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="a running dashboard (default: start one)")
    parser.add_argument("--page", default="start", help="a file stem from pages/")
    parser.add_argument("--game", help="a preset's name or a scenario file")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--full", action="store_true", help="include what is below the fold")
    parser.add_argument("--out", type=Path, default=ROOT / "docs" / "screenshot.png")
    args = parser.parse_args()
    game = args.game and (preset(args.game) if args.game in PRESETS else load_scenario(args.game))

    with ExitStack() as stack:
        url = args.url or stack.enter_context(Server()).url
        scheme = "dark" if args.dark else "light"
        lab = Lab(stack.enter_context(chromium()), url.rstrip("/"), color_scheme=scheme)
        lab.open(args.page, game)
        if args.page == "start":
            play_a_round(lab)
        if lab.page.locator(".blotto-status").count():
            lab.page.locator(
                ".blotto-status:is([data-busy=false], [data-status=estimated])"
            ).wait_for()
            lab.settle()
        if args.full:
            lab.wait_for_plots()
            height = lab.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")
            lab.page.set_viewport_size({"width": 1366, "height": height})
        lab.page.wait_for_load_state("networkidle")
        lab.wait_for_plots()
        lab.page.wait_for_timeout(1000)  # Fades and WebGL give no sign of having finished.
        lab.page.screenshot(path=args.out, animations="disabled")
    print(args.out, *lab.problems, sep="\n")


if __name__ == "__main__":
    main()
