"""`n4mcl run` and `n4mcl report`, on real programs."""

import json
import os
import shutil
import signal
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from n4mcl import _journal
from n4mcl._command import main

ROOT = Path(__file__).parents[2]
COMMAND = str(Path(sys.executable).with_name("n4mcl"))

# The point of the unit disc nearest to (3, 4), where the distance squared is 16.
STUDY = """
minimise = "distance"
[program]
command = ["awk", "-f", "disc.awk", "in.dat"]
files = ["disc.awk"]
template = "deck.txt"
deck = "in.dat"
[variables]
x = { start = 0.1, lower = -2, upper = 2 }
y = { start = 0.2 }
[outputs]
distance = { after = "DISTANCE =" }
radius = { file = "out.txt", pattern = 'R2 (\\S+)' }
[limits]
radius = { upper = 1 }
"""
PROGRAM = """{ x = $1; y = $2; BEFORE
  printf "DISTANCE = %.9E\\n", (x - 3)^2 + (y - 4)^2; printf "R2 %.9E\\n", x^2 + y^2 > "out.txt" }"""


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "a study; $(of) spaces"
    folder.mkdir()

    def write(before="", deck="{x} {y}\n", edits=(), encoding="utf-8", newline="\n"):
        text = STUDY
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (folder / "disc.toml").write_text(text, encoding, newline=newline)
        (folder / "deck.txt").write_text(deck, encoding, newline=newline)
        (folder / "disc.awk").write_text(PROGRAM.replace("BEFORE", before))
        return folder / "disc.toml"

    return write


@pytest.fixture
def run(capfd):
    """Returns the exit status, the JSON object and the standard error."""

    def run(path, *options):
        status = main(["run", str(path), "--json", *options])
        output, errors = capfd.readouterr()
        return status, json.loads(output), errors

    return run


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_the_example_is_solved_by_one_command_and_resumes(tmp_path):
    ignored = shutil.ignore_patterns("*.csv", "*.runs", "*.html")
    folder = shutil.copytree(ROOT / "src/examples/vessel", tmp_path / "vessel", ignore=ignored)
    command = [COMMAND, "run", folder / "vessel.toml"]
    text = subprocess.run(command, check=True, capture_output=True, text=True)
    assert "Converged" in text.stdout and "diameter <= 2.5" in text.stdout and "iteration" in text.stderr
    result = json.loads(subprocess.run([*command, "--json"], check=True, capture_output=True).stdout)
    assert result["replayed"] == result["simulations"] < 200
    # All four limits bind, which gives the radius, the walls and the length in turn.
    assert result["design"]["radius"] == pytest.approx(1.25 * 34.4 / 35.4, rel=1e-4)
    assert result["outputs"]["mass"] == pytest.approx(12984.2, rel=2e-5)
    assert result["outputs"]["volume"] >= 30
    assert not (folder / "vessel.runs").exists()


def test_prices_are_in_the_programs_units(study, run):
    edits = [
        ("minimise", "maximise"),
        ("{ upper = 1 }", "{ lower = 1, upper = 4 }"),
        ("lower = -2", "lower = -1"),
    ]
    status, result, _ = run(study(edits=edits))
    assert status == 0 and result["design"] == pytest.approx({"x": -1, "y": -(3**0.5)})
    assert result["outputs"] == pytest.approx({"distance": 16 + (4 + 3**0.5) ** 2, "radius": 4})
    prices = {(each["name"], each["side"]): each["price"] for each in result["active_limits"]}
    assert prices == pytest.approx(
        {("radius", "upper"): 1 + 4 / 3**0.5, ("x", "lower"): 6 - 8 / 3**0.5}, rel=1e-2
    )


def test_workers_and_a_cluster_give_the_serial_result(study, run, dask_cluster):
    path = study()
    results = [
        run(path, "--journal", str(path.with_name(f"{place}.csv")), *options)[1]
        for place, options in enumerate([(), ("--workers", "3"), ("--dask", dask_cluster)])
    ]
    assert results[0]["outputs"]["distance"] == pytest.approx(16)
    assert results[0]["design"] == results[1]["design"] == results[2]["design"]


@pytest.mark.parametrize("deck", ["{x:F7.4} {y}\n", "{x:E11.4} {y:7}\n"])
def test_a_deck_of_few_digits_is_allowed_for(study, run, deck):
    status, result, _ = run(study(deck=deck))
    x, y = result["design"].values()
    assert status == 0 and x == round(x, 4) and x * x + y * y <= 1 + 1e-9
    assert result["outputs"]["distance"] == pytest.approx(16, rel=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_on_windows(study, run, encoding):
    edits = [
        ("[limits]", "[limits] # größer"),
        ('"deck.txt"', r"'.\deck.txt'"),
        ("upper = 1 ", 'upper = "1.0D+00" '),
    ]
    assert run(study(edits=edits, encoding=encoding, newline="\r\n"))[1]["outputs"][
        "distance"
    ] == pytest.approx(16)


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        ("exit 3", "ended with status 3"),
        ('{ system("kill -SEGV $PPID") }', "Segmentation fault"),
        ("exit", "outputs.distance is missing"),
        ('{ print "DISTANCE = *******"; exit }', "stars"),
        ('system("sleep 600")', "timeout of 2 s"),
    ],
)
def test_a_failure_is_an_undefined_point_whose_folder_is_kept(study, run, failure, words):
    path = study(
        f'if (x^2 + y^2 > 1.2 && system("mkdir ../failed 2>/dev/null") == 0) {failure};',
        edits=[("[variables]", "timeout = 2\n[variables]")],
    )
    status, result, errors = run(path)
    assert status == 0 and result["outputs"]["distance"] == pytest.approx(16) and words in errors
    (reason,) = path.with_suffix(".runs").glob("*/undefined.txt")
    assert words in reason.read_text() and reason.with_name("in.dat").exists()


def test_a_failure_at_the_start_shows_the_last_lines_and_is_tried_again(study, run):
    status, result, errors = run(study('print "reading"; print "NO MESH FILE" > "/dev/stderr"; exit 1;'))
    assert (status, result["verdict"]) == (2, "refused")
    assert "the start cannot be simulated" in errors and "| reading" in errors and "| NO MESH FILE" in errors
    assert run(study())[0] == 0


def test_limits_that_conflict(study, run):
    status, result, _ = run(study(edits=[("y = { start = 0.2 }", "y = { lower = 2, upper = 3 }")]))
    assert (status, result["verdict"]) == (3, "infeasible")
    assert result["violated_limits"][0]["value"] == pytest.approx(4, rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("lower = -2", "lowr = -2", "variables.x.lowr is not known. Did you mean lower?"),
        ("lower = -2", 'lower = "1,5"', "variables.x.lower = '1,5' must be a number"),
        ("start = 0.1", "start = 3", "variables.x.start = 3 is not between"),
        ("y = { start = 0.2 }", "y = {}", "variables.y.start is missing"),
        ("[outputs]", "z = { start = 1 }\n[outputs]", "variables.z is not used"),
        ("y = { start", "z = { start", "deck.txt, line 1: {y} names no variable"),
        ('= "distance"', '= "distanse"', "minimise = 'distanse' is not among the outputs"),
        ("radius = { upper = 1 }", "radius = 1", "limits.radius = 1 must be a table"),
        ("{ upper = 1 }", "{ upper = 1, equal = 1 }", "limits.radius needs"),
        (r"(\S+)", "(", "outputs.radius.pattern is no regular expression"),
        ('"out.txt"', '"../out.txt"', "outputs.radius.file"),
        ('"deck.txt"', '"none.txt"', "program.template cannot be read"),
        ('["awk",', '["no-such-program",', "program.command: no-such-program cannot be run"),
        (
            '["awk", "-f", "disc.awk", "in.dat"]',
            '"awk -f disc.awk < in.dat"',
            "program.command is not run by a shell",
        ),
        ('["disc.awk"]', '["none.awk"]', "program.files"),
        ("[limits]", "[limits", "line 14"),
    ],
)
def test_a_mistake_is_named_with_its_key(study, run, old, new, words):
    status, result, errors = run(study(edits=[(old, new)]))
    assert status == 2 and words in result["message"] and words in errors


def test_a_changed_study_does_not_take_the_old_answers(study, run):
    run(study())
    for changed in ({"deck": "{y} {x}\n"}, {"edits": [("upper = 1 ", "upper = 2 ")]}):
        status, result, _ = run(study(**changed))
        assert status == 2 and "needs a new journal" in result["message"]


@pytest.mark.parametrize(
    ("ending", "where"),
    [
        (signal.SIGINT, "here"),
        (signal.SIGTERM, "workers"),
        (signal.SIGKILL, "workers"),
        (signal.SIGKILL, "dask"),
    ],
)
def test_no_process_outlives_a_run_and_the_same_command_resumes(
    study, run, ending, where, request, wait_until
):
    hang = 'if (y > 0.5 && system("mkdir ../hung 2>/dev/null") == 0) '
    hang += 'system("sleep 600 & echo $! >../pid.new; mv ../pid.new ../pid; wait");'
    path = study(hang)
    options = {"here": [], "workers": ["--workers", "2"]}.get(where)
    options = ["--dask", request.getfixturevalue("dask_cluster")] if options is None else options
    marker = path.with_suffix(".runs") / "pid"
    with subprocess.Popen(
        [COMMAND, "run", path, "--json", "--quiet", *options], stdout=subprocess.PIPE
    ) as process:
        wait_until(marker.exists)
        os.kill(process.pid, ending)
        output = process.communicate(timeout=60)[0]
    wait_until(lambda: not is_alive(int(marker.read_text())))
    if ending != signal.SIGKILL:
        assert (process.returncode, json.loads(output)["feasible"]) == (1, True)
    _, resumed, _ = run(path)
    _, whole, _ = run(path, "--journal", str(path.with_name("whole.csv")))
    assert resumed["design"] == whole["design"] and resumed["replayed"] >= 5


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.attributes = [], [], set()
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.texts.append(data)


def test_a_report_stands_alone_and_names_stay_text(study, run):
    name = "</svg><script>alert('\\\"x')</script>"
    path = study(edits=[("radius =", f'"{name}" ='), ("[program]", 'label = "<img src=a>"\n[program]')])
    run(path)
    assert main(["report", str(path)]) == 0
    page = Page(path.with_suffix(".html"))
    assert page.tags.count("svg") >= 4 and not {"script", "img", "link"} & set(page.tags)
    assert not {"src", "href"} & page.attributes
    assert name.replace("\\", "") + " <= 1" in page.texts


def test_a_report_reads_the_stored_journal_and_refuses_a_damaged_one(tmp_path, capfd):
    stored = ROOT / "tests/journal/version1.csv"
    journal = _journal.read(stored)
    assert (journal.label, journal.variable_names) == ("disc, é", ["width", "a, b"])
    assert len(journal.records) == len(stored.read_text().splitlines()) - 10
    path = tmp_path / "run.csv"
    for text, status in (
        (stored.read_text()[:-9], 0),
        (stored.read_text().replace("1.4142", "1.4143", 1), 2),
    ):
        path.write_text(text, newline="\r\n")
        assert main(["report", str(path)]) == status
    assert "damaged at or before line 17" in capfd.readouterr().err
    assert "width" in Page(path.with_suffix(".html")).texts
