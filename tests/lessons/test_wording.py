import pytest

from blotto_cli.main import main
from blotto_ui.views.lessons import wording
from blotto_ui.views.lessons.catalogue import LESSONS

LESSON = LESSONS[0]
SOUND = """# Hasard
You have {{ yours }} robots: $\\frac{a}{b^{2}}$.
## Predict
Qui gagne?
- [ ] Moi
- [x] Personne à {{yours}}
## Answer
{{value}}
### More
## Try it
{{score}}
"""


@pytest.fixture
def edited(tmp_path, monkeypatch):
    monkeypatch.setenv(wording.FOLDER_VARIABLE, str(tmp_path))
    return tmp_path / f"{LESSON.name}.md"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_teachers_file_replaces_the_original_however_it_is_saved(edited, encoding):
    edited.write_bytes(SOUND.replace("\n", "\r\n").replace("Try it", "TRY IT:").encode(encoding))
    words, problem = wording.load(LESSON)
    assert (problem, words.title, words.right) == ("", "Hasard", 1)
    assert words.choices == ("Moi", "Personne à {{yours}}")
    assert wording.fill(words.introduction, LESSON.givens).startswith("You have 6 robots")
    assert words.answer == "{{value}}\n### More"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        pytest.param(SOUND, "", "the file is empty", id="empty"),
        ("# Hasard", "Hasard", "line 1: start with the title"),
        ("# Hasard", "# Hasard {{yours}}", "line 1: 'yours' can't be quoted this early"),
        (
            "{{value}}",
            "{{vaule}}",
            "line 8: there is no number called 'vaule'. Did you mean 'value'",
        ),
        ("{{value}}", "<!-- a\nb -->\n{{xyz}}", "line 10: there is no number called 'xyz'. This"),
        ("{{value}}", "{{value}", "line 8: a number needs two braces"),
        ("{{value}}", "{value}", "line 8: a number needs two braces"),
        ("Qui gagne?", "Is it {{value}}?", "line 4: 'value' can't be quoted this early"),
        ("Qui gagne?", "", "'## Predict' has no text"),
        ("## Answer", "## Solution", "line 7: unknown section 'Solution'"),
        ("## Answer", "## Predict", "line 7: the section '## Predict' is repeated"),
        ("## Try it", "", "the section '## Try it' is missing"),
        ("[x]", "[ ]", "exactly one right choice, marked '- [x]'; it has 0"),
        ("[ ]", "[X]", "it has 2"),
        ("- [ ] Moi", "", "two or more choices"),
        ("Moi", "Personne à {{yours}}", "line 6: each choice needs words of its own"),
        ("Moi", "\x01\x02", "not a text file"),
        pytest.param("Moi", "x" * 200_000, "larger than 100 kB", id="huge"),
    ],
)
def test_a_broken_edit_is_explained_and_the_original_stands_in(edited, old, new, cause):
    edited.write_text(SOUND.replace(old, new), encoding="utf-8")
    words, problem = wording.load(LESSON)
    assert problem.startswith("1-why-randomise.md: ")
    assert cause in problem
    assert words.title == "Why randomise?"


def test_the_command_copies_what_is_missing_and_checks_the_rest(edited, capsys):
    edited.write_text(SOUND, encoding="utf-8")
    assert main(["lessons"]) == 0
    assert edited.read_text(encoding="utf-8") == SOUND
    assert len(list(edited.parent.glob("*.md"))) == 5
    edited.write_text(SOUND.replace("[x]", "[ ]"), encoding="utf-8")
    assert main(["lessons"]) == 2
    assert "exactly one right choice" in capsys.readouterr().err


@pytest.mark.parametrize("before", ["", "It gives\n", "> ", "- "])
@pytest.mark.parametrize("mark", ".)")
def test_a_number_that_begins_a_line_does_not_begin_a_list(before, mark):
    filled = wording.fill(f"{before}{{{{n}}}}{mark} Then {{{{n}}}}.\n\n1. A list.", {"n": "1"})
    assert filled == f"{before}1\u2060{mark} Then 1.\n\n1. A list."
