import csv
import io
import signal

import pytest

from blotto_cli.main import main
from blotto_core.experiments import baselines


def read(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_baselines_prints_a_summary_and_writes_every_trial(tmp_path, capsys):
    assert main(["baselines", "one-g2", "--trials", "2", "--csv", str(tmp_path / "t.csv")]) == 0
    printed = capsys.readouterr().out
    assert "6: all vertices" in printed
    assert "Equilibrium value -0.1 (proved)" in printed
    assert len(read(tmp_path / "t.csv")) == 24


def test_csv_on_standard_output_stands_alone(capfd):
    assert main(["fictitious-play", "one-g2", "--iterations", "3", "--csv", "-"]) == 0
    out, err = capfd.readouterr()
    algorithms = [row["algorithm"] for row in csv.DictReader(io.StringIO(out))]
    assert set(algorithms) == {"double oracle", "fictitious play"}
    assert algorithms.count("fictitious play") == 3
    assert "U_u" in err


def test_sweep_takes_fractions_and_writes_its_curves(tmp_path):
    values, curves = tmp_path / "values.csv", tmp_path / "curves.csv"
    command = ["sweep", "one-g2", "--values", "1/4", "1", "--method", "milp", "--workers", "1"]
    assert main([*command, "--csv", str(values), "--curves", str(curves)]) == 0
    assert float(read(values)[0]["value"]) == pytest.approx(-0.1, abs=1e-6)
    assert {row["C"] for row in read(curves)} == {"0.25", "1.0"}


def test_ctrl_c_keeps_what_is_done(tmp_path, capsys, monkeypatch):
    respond = baselines.respond

    def interrupted(scenario, player, *arguments):
        if player == 1:
            signal.raise_signal(signal.SIGINT)
        return respond(scenario, player, *arguments)

    monkeypatch.setattr(baselines, "respond", interrupted)
    assert main(["baselines", "one-g2", "--csv", str(tmp_path / "t.csv")]) == 0
    assert "Stopped early" in capsys.readouterr().err
    assert len(read(tmp_path / "t.csv")) == 1


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["baselines", "one-g2", "--trials", "0"], "trials"),
        (["baselines", "one-g2", "--csv", "no-such-folder/t.csv"], "does not exist"),
        (["baselines", "one-g2", "--csv", "."], "is a folder"),
        (["sweep", "one-g2", "--over", "I12"], "no ratios"),
        (["sweep", "one-g2", "--values", "half"], "'half'"),
        (["sweep", "one-g2", "--csv", "-", "--curves", "-"], "two different paths"),
        (["fictitious-play", "one-g2", "--seed", "-1"], "seed"),
    ],
)
def test_bad_input_exits_2_with_the_cause(command, cause, capsys):
    assert main(command) == 2
    assert cause in capsys.readouterr().err
