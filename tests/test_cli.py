"""`darboux solve`, `table` and `eigenvalues`, as a shell sees them."""

import csv
import io
import json
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.linalg import hilbert

from darboux import cli
from tests.solving.oracle import HIDDEN_BREAKDOWN

EASY = "4,1,0\n2,5,1\n1,1,6\n"
POLES = "1,0,0,0\n3,1,0,0\n2,3,1,0\n0,2,3,1\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command beside files given as name=text. Return its status, output and notes."""
    monkeypatch.chdir(tmp_path)

    def run(command, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        try:
            status = cli.main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def as_text(A):
    return "\n".join(",".join(map(repr, row)) for row in A.tolist())


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_x_alone_goes_to_standard_output_in_full_precision(run):
    status, out, err = run("solve A b", A="3,0\n0,7\n", b="1\n2\n")
    assert (status, [float(line) for line in out.splitlines()]) == (0, [1 / 3, 2 / 7])
    assert "Solved by the Darboux factors" in err


def test_b_comes_from_the_matrix_file_or_is_made_up_and_says_so(run):
    assert run("solve A --exact", A="2,0,1\n0,3,1\n")[:2] == (0, "1/2\n1/3\n")
    status, out, err = run("solve A --exact", A=EASY)
    assert (status, out) == (0, "1\n1\n1\n")
    assert "b = A·1" in err


def test_json_for_one_right_hand_side(run):
    status, out, _ = run("solve A b --json", A=EASY, b="6\n15\n21\n")
    report = strict_json(out)
    assert status == 0
    assert [report[key] for key in ("n", "p", "q", "method")] == [3, 2, 1, "darboux"]
    assert report["x"] == pytest.approx([1, 2, 3], rel=1e-15)
    assert report["backward_error"] < 1e-15
    assert report["condition"] == pytest.approx(
        np.linalg.cond(np.loadtxt("A", delimiter=","), np.inf)
    )


@pytest.mark.parametrize(
    ("options", "b", "x"),
    [("", "2,4\n8,2\n", [[1, 2], [2, 0.5]]), ("--exact", "1\n4\n", ["1/2", "1"])],
)
def test_json_rows_and_fractions(run, options, b, x):
    assert strict_json(run(f"solve A b --json {options}", A="2,0\n0,4\n", b=b)[1])["x"] == x


def test_json_complex_numbers_are_strings_that_python_reads(run):
    x = strict_json(run("solve A b --json", A="2i,0\n0,4\n", b="1+2i\n-1e-20\n")[1])["x"]
    assert {type(value) for value in x} == {str}
    assert list(map(complex, x)) == [1 - 0.5j, -2.5e-21]


def test_ill_conditioned_is_solved_with_a_warning_and_valid_json(run):
    status, out, err = run("solve A --json", A=as_text(hilbert(14)))
    report = strict_json(out)
    assert (status, report["digits"], report["error_bound"]) == (0, 0, None)
    assert f"Warning: {report['warning']}" in err


def test_lapack_is_named(run):
    status, out, err = run("solve A --json", A="0,1\n1,0\n")
    assert (status, strict_json(out)["method"]) == (0, "lapack")
    assert "zero pivot" in err
    assert "Solved by LAPACK, not by the Darboux factors" in err


def test_output_file(run, tmp_path):
    assert run("solve A --exact -o x.csv", A=EASY)[:2] == (0, "")
    assert (tmp_path / "x.csv").read_text() == "x\n1\n1\n1\n"
    assert run("solve S -o x.csv", S="1,2\n2,4\n")[0] == 1
    assert (tmp_path / "x.csv").read_text() == "x\n1\n1\n1\n"


def test_fractions_go_into_a_file_as_numbers_that_a_spreadsheet_opens(run, tmp_path):
    assert run("solve A b --exact -o x.csv", A="2,0\n0,3\n", b="1,4\n-1,1e400\n")[0] == 0
    header, *rows = csv.reader((tmp_path / "x.csv").read_text().splitlines())
    assert header[:4] == ["x1", "x2", "x1_numerator", "x1_denominator"]
    assert rows[0] == ["0.5", "2", "1", "2", "2", "1"]
    assert rows[1] == [
        "-0.33333333333333333",
        "3.3333333333333333E+399",
        "-1",
        "3",
        str(10**400),
        "3",
    ]


@pytest.mark.parametrize(
    "output", ["A", "./A", "sub/../A", "missing/../A", "A/", "A/.", "symbolic", "hard", "b"]
)
@pytest.mark.parametrize("command", ["solve A b", "table A", "eigenvalues A"])
def test_an_input_is_never_the_output(run, tmp_path, command, output):
    (tmp_path / "A").write_text(EASY)
    (tmp_path / "sub").mkdir()
    (tmp_path / "symbolic").symlink_to("A")
    (tmp_path / "hard").hardlink_to(tmp_path / "A")
    status, _, said = run(f"{command} -o {output}", b="5\n8\n8\n")
    is_input = output != "b" or command == "solve A b"
    assert (status == 2 and "is also an input" in said) == is_input
    assert (tmp_path / "A").read_text() == EASY
    assert not is_input or (tmp_path / "b").read_text() == "5\n8\n8\n"


@pytest.mark.parametrize("output", ["old/", "missing/../old", "old/../old", "new/"])
def test_a_path_that_names_no_file_is_not_written(run, tmp_path, output):
    status, _, said = run(f"table A --start 3 -o {output}", A=POLES, old="kept")
    assert (status, "cannot be written" in said) == (2, True)
    assert sorted(path.read_text() for path in tmp_path.iterdir()) == [POLES, "kept"]


def test_standard_input_from_the_output_file_is_refused(run, tmp_path, monkeypatch):
    (tmp_path / "A").write_text(EASY)
    with open(tmp_path / "A") as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert run("solve - -o A")[0] == 2
    assert (tmp_path / "A").read_text() == EASY


def test_a_breakdown_leaves_an_existing_table_but_writes_a_new_one(run, tmp_path):
    status, _, said = run("table A --start 3 -o old", A=POLES, old="kept")
    assert (status, (tmp_path / "old").read_text()) == (1, "kept")
    assert "“old” was left as it was" in said
    assert run("table A --start 3 -o new")[0] == 1
    assert "breakdown" in (tmp_path / "new").read_text("utf-8")


def test_a_write_that_fails_halfway_leaves_the_old_file(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "x.csv").write_text("kept")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "darboux", "solve", "-", "-o", tmp_path / "x.csv"],
        input=as_text(np.eye(50)),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("x.csv", "kept")]


def test_the_output_keeps_its_link_and_its_permissions(run, tmp_path):
    (tmp_path / "link").symlink_to("x.csv")
    (tmp_path / "x.csv").touch(0o600)
    assert run("solve A --exact -o link", A=EASY)[0] == 0
    assert (tmp_path / "x.csv").read_text() == "x\n1\n1\n1\n"
    assert (tmp_path / "x.csv").stat().st_mode & 0o777 == 0o600


def test_a_table_whose_factors_miss_the_matrix_is_not_printed(run):
    status, out, _ = run("table A", A=as_text(HIDDEN_BREAKDOWN))
    assert (status, "[γ₂ = 1.0]" in out) == (0, True)
    status, out, said = run("table A", A="1e-20,1\n1,1\n")
    assert (status, out, "over half of the digits" in said) == (1, "", True)


def test_a_problem_file_of_format_1_is_solved_for_its_typed_b(run):
    head = "%%MatrixMarket matrix coordinate real general\n%darboux-problem 1\n"
    text = f"{head}%darboux-options rhs=typed&b=1,1/2\n2 3 4\n1 1 1/3\n2 2 2\n1 3 7\n2 3 8\n"
    status, out, said = run("solve A --exact", A=text)
    assert (status, out) == (0, "3\n1/4\n")
    assert "b is typed in, as chosen in the app." in said


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"[2 0 1; 0 4 1]")))
    assert run("solve - --exact")[:2] == (0, "1/2\n1/4\n")


def test_reading_options(run):
    assert run("solve A b --symmetric --exact", A="2,0\n1,2\n", b="3\n3\n")[1] == "1\n1\n"
    band = "0,1,1\n4,4,4\n2,2,0\n"
    assert run("solve A b --band 1 --exact", A=band, b="5\n7\n6\n")[1] == "1\n1\n1\n"


@pytest.mark.parametrize(
    ("command", "A", "message"),
    [
        ("solve A", "1,2\n2,4\n", "A is singular"),
        ("solve A --json", "1,0\n2,0\n", "is all zeros"),
        ("solve A --start 3", POLES, "γ₅"),
        ("solve A --start 7/3 --exact", POLES, "γ₈"),
        ("table A", "0,1\n1,0\n", "row exchange"),
    ],
)
def test_unsolvable_is_status_1(run, command, A, message):
    status, out, err = run(command, A=A)
    assert (status, out) == (1, "")
    assert message in err.partition("Error: ")[2]


@pytest.mark.parametrize(
    ("command", "A", "message"),
    [
        ("", "", "required"),
        ("factor A", "", "invalid choice"),
        ("solve missing", "", "missing"),
        ("solve .", "", "Error: "),
        ("solve A", "", "Error: "),
        ("solve A", "1,2,3\n4,x,6\n7,8,9\n", "row 2"),
        ("solve A", "1e308,1e308\n0,1\n", "overflows"),
        ("solve A missing", EASY, "missing"),
        ("solve - -", "", "only once"),
        ("solve A -o no/such/folder", EASY, "cannot be written"),
        ("solve A --start sideways", EASY, "sideways"),
        ("solve A --start 1,2", EASY, "takes 1 starting value"),
        ("solve A --start 1/0", EASY, "1/0"),
        ("solve A --start=", EASY, "Error: "),
        ("solve A --start 1e999", EASY, "Error: "),
        ("solve A --start golden --exact", EASY, "Complex"),
        ("solve A --exact --arithmetic float32", EASY, "not allowed"),
        ("solve A --arithmetic float16", "1e9,0\n0,1\n", "too large for float16"),
        ("solve A --band -1", EASY, "band"),
        ("table A --format pdf", EASY, "invalid choice"),
        ("table A --start 1,2", EASY, "takes 1 starting value"),
    ],
)
def test_bad_input_is_status_2(run, command, A, message):
    status, out, err = run(command, A=A)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(("form", "cell"), [("text", "7/2"), ("csv", "7/2"), ("latex", "{7}{2}")])
def test_table_formats_and_a_negative_start(run, form, cell):
    status, out, _ = run(f"table A --start -1/2 --exact --format {form}", A=POLES)
    assert status == 0
    assert cell in out  # γ₃ = 3 − γ₂


def test_a_breakdown_still_prints_the_table_so_far(run):
    status, out, err = run("table A --start 7/3 --exact", A=POLES)
    assert status == 1
    assert "2/3" in out
    assert "γ₈" in err


@pytest.mark.parametrize("command", ["", "app", "solve", "table"])
def test_help(run, command):
    status, out, err = run(f"{command} --help")
    assert (status, err) == (0, "")
    assert out.startswith(f"usage: darboux {command}")
    assert out.isascii()


def test_app_hands_its_options_on(run, monkeypatch):
    calls = []
    monkeypatch.setattr(cli, "run_app", lambda words: calls.append(words) or 7)
    assert run("app --server.port 8600")[0] == 7
    assert calls == [["--server.port", "8600"]]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_real_process_writes_utf_8_whatever_the_console_has(encoding):
    command = [sys.executable, "-m", "darboux", "table", "-", "--start", "3"]
    env = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(command, input=POLES.encode(), env=env, capture_output=True)
    assert done.returncode == 1
    assert "γ₅: breakdown" in done.stdout.decode()
    assert "Error: γ₅" in done.stderr.decode()


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "darboux", "table", "-"]
    done = subprocess.run(command, input=EASY, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 141
    assert "Error" not in done.stderr


def test_the_layout_of_a_square_table_of_diagonals(run, tmp_path):
    (tmp_path / "abcd.csv").write_text("0,7,-2,3\n2,8,-1,15\n1,9,4,45\n3,10,0,49\n")
    status, out, _ = run("solve abcd.csv --layout diagonals --exact")
    assert (status, out.split()) == (0, ["1", "2", "3", "4"])


def test_scipys_band_storage_is_a_question_and_never_an_x(run):
    storage = "0 3 4 4\n11 11 8 9\n2 4 2 0\n"
    status, out, notes = run("solve ab b --json", ab=storage, b="14\n17\n16\n11\n")
    assert (status, out) == (2, "")
    assert "2. Diagonals as rows, highest first" in notes
    assert "A = [11 3 0 …; 2 11 4 …; 0 4 8 …; …], b = [14 17 16 …]" in notes
    report = strict_json(run("solve ab b --json --reading 2")[1])
    assert (report["b"], report["x"]) == ("given", pytest.approx([1, 1, 1, 1]))


def test_the_json_says_if_b_was_made_up(run):
    assert strict_json(run("solve A --json", A="4,1\n2,5")[1])["b"] == "A·1"


def test_readings_are_listed_and_chosen_by_number(run):
    status, out, notes = run("solve A --exact", A="2 1 3\n7 8 9 10\n-2 -1 4\n3 15 45 49\n")
    assert (status, out) == (2, "")
    assert "  2. Diagonals as rows, highest first, then b" in notes
    assert run("solve A --exact --reading 1")[1].split() == ["1", "2", "3", "4"]
    status, second, notes = run("solve A --exact --reading 2")
    transposed = "7 2 0 0 3\n-2 8 1 0 15\n0 -1 9 3 45\n0 0 4 10 49\n"
    assert (status, second) == run("solve T --exact", T=transposed)[:2]
    assert "Warning" not in notes
    status, out, notes = run("solve A --reading 9")
    assert (status, out) == (2, "")
    assert "There is no reading 9" in notes


def test_a_clean_file_gets_no_warning(run):
    assert "Warning" not in run("solve A", A=EASY)[2]


def test_eigenvalues_are_printed_written_and_given_as_json(run, tmp_path):
    assert run("eigenvalues A", A="0,1,0\n2,0,2\n0,1,0\n")[:2] == (0, "-2.0\n0.0\n2.0\n")
    assert run("eigenvalues A -o out")[:2] == (0, "")
    assert (tmp_path / "out").read_text() == "eigenvalue\n-2.0\n0.0\n2.0\n"
    report = strict_json(run("eigenvalues A --json")[1])
    assert report == {"n": 3, "p": 1, "q": 1, "eigenvalues": [-2, 0, 2]}
    shuffled = run("eigenvalues B", B="0,2,2\n1,0,0\n1,0,0\n")
    assert shuffled[:2] == (0, "-2.0\n0.0\n2.0\n")


def test_hilberts_eigenvalues_come_from_its_fractions(run):
    text = "\n".join(",".join(f"1/{i + j + 1}" for j in range(14)) for i in range(14))
    for flag in ("", "--exact"):
        smallest = float(run(f"eigenvalues H {flag}", H=text)[1].split()[0])
        assert smallest == pytest.approx(9.877e-20, 1e-4, 0)


SINGULAR_AS_WRITTEN = "0.1,-0.1,0\n-0.1,0.3,-0.2\n0,-0.2,0.2\n"
INDEFINITE_BAND = "2,1,-3,0\n1,-2,1,1\n-3,1,0,1\n0,1,1,5\n"


@pytest.mark.parametrize("name", ["A", "-"])
def test_eigenvalues_are_proved_for_the_numbers_as_written(run, monkeypatch, name):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SINGULAR_AS_WRITTEN.encode())))
    status, out, err = run(f"eigenvalues {name}", A=SINGULAR_AS_WRITTEN)
    assert (status, out.split()[0]) == (0, "0.0")
    assert "as they are written" in err
    assert err.count("Read a 3×3") == 1


def test_a_proof_for_rounded_entries_says_so(run, monkeypatch):
    monkeypatch.setattr(cli, "_AS_WRITTEN_N", 2)
    _, out, err = run("eigenvalues A", A=SINGULAR_AS_WRITTEN)
    assert float(out.split()[0]) != 0
    assert "entries rounded to float64. With --exact" in err


def test_unproved_gives_lapacks_eigenvalues_and_the_refusal_names_it(run):
    status, out, err = run("eigenvalues A", A=INDEFINITE_BAND)
    assert (status, out) == (2, "")
    assert "--unproved" in err
    status, out, err = run("eigenvalues A --unproved")
    expected = np.linalg.eigvalsh(np.loadtxt(io.StringIO(INDEFINITE_BAND), delimiter=","))
    assert status == 0
    np.testing.assert_allclose(np.loadtxt(io.StringIO(out)), expected, rtol=1e-13)
    assert "LAPACK’s, with no proof. A is symmetric" in err
    report = strict_json(run("eigenvalues R --unproved --json", R="0,1\n-1,0\n")[1])
    assert (report["proved"], [complex(z) for z in report["eigenvalues"]]) == (False, [-1j, 1j])
    assert strict_json(run("eigenvalues S --unproved --json", S="2,1\n1,2\n")[1])["proved"]


@pytest.mark.parametrize("command", ["solve", "table", "eigenvalues"])
def test_parts_give_what_the_clean_file_gives(run, command):
    messy = "run,7,2024\n9,4.5,1\n9,1,5\n1,2"
    assert "--part A=" in run(f"{command} messy", messy=messy + ",3,4,5")[2]
    status, output, _ = run(f"{command} messy --part A=B2:C3", messy=messy)
    assert (status, output) == run(f"{command} clean", clean="4.5,1\n1,5")[:2]
    assert status == 0


@pytest.mark.parametrize(
    ("flags", "words"), [("--part A", "has no place"), ("--part A=1:2 --part A=2:3", "twice")]
)
def test_a_wrong_part_flag_is_bad_input(run, flags, words):
    status, _, said = run(f"solve a {flags}", a=EASY)
    assert status == 2
    assert words in said
