"""`blotto lessons`: put the lessons' text where a teacher can edit it, and check the edits."""

import argparse
import sys
from typing import Any


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "lessons",
        help="copy the lessons' text for editing, and check your edits",
        description="Copy each lesson that is not yet there to ~/blotto-lessons (or to the folder "
        "in BLOTTO_LESSONS), and check those that are. The dashboard reads them there.",
    )
    parser.set_defaults(run=run)


def run(_: argparse.Namespace) -> int:
    from blotto_core.files.writing import write_whole
    from blotto_ui.views.lessons import wording
    from blotto_ui.views.lessons.catalogue import LESSONS

    folder = wording.teacher_folder()
    print(f"Your lessons are in {folder}")
    broken = False
    for lesson in LESSONS:
        path = folder / f"{lesson.name}.md"
        try:
            if path.exists():
                wording.read(path, lesson)
                print(f"{path.name}: in order")
            else:
                folder.mkdir(parents=True, exist_ok=True)
                write_whole(path, (wording.ORIGINALS / path.name).read_bytes())
                print(f"{path.name}: copied")
        except wording.LessonError as error:
            print(error, file=sys.stderr)
            broken = True
        except OSError as error:
            print(f"Could not write in {folder}: {error.strerror}.", file=sys.stderr)
            return 2
    return 2 if broken else 0
