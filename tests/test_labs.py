"""The judges of the programming labs, on the starters, the solutions, and the mistakes that students make."""

import pytest
from conftest import ROOT, shell

FILES = {"propagator": "exactly.h", "heuristic": "brelaz.h", "timetable": "timetable.h", "circuit": "one_cycle.h"}


def verdict(lab, folder):
    return shell(f"make -s lab-{lab} LAB='{folder}' && echo accepted || echo refused", ROOT)


@pytest.mark.parametrize("lab", FILES)
def test_the_solution_passes_as_the_manual_says(lab):
    said, outcome = verdict(lab, "labs/solutions").splitlines()
    assert outcome == "accepted" and said in (ROOT / "docs/labs.md").read_text()


@pytest.mark.parametrize("lab", FILES)
def test_the_starter_fails_as_the_manual_says(lab):
    said, outcome = verdict(lab, "labs").splitlines()
    assert outcome == "refused" and said in (ROOT / "docs/labs.md").read_text()


@pytest.mark.parametrize(
    ("lab", "right", "wrong", "advice"),
    [
        ("propagator", "missing == 0", "missing <= 1", "Unsound"),
        ("propagator", "missing == ssize(undecided)", "false", "not arc consistent"),
        ("timetable", "other != task && ", "", "Unsound"),
        ("circuit", "nodes < arity()", "nodes <= arity()", "Unsound"),
        ("heuristic", "-ranges::count_if", "ranges::count_if", "uncoloured neighbours"),
    ],
)
def test_a_mistake_is_named(tmp_path, lab, right, wrong, advice):
    solution = (ROOT / "labs/solutions" / FILES[lab]).read_text()
    (tmp_path / FILES[lab]).write_text(solution.replace(right, wrong))
    said, outcome = verdict(lab, tmp_path).splitlines()
    assert outcome == "refused" and advice in said


def test_a_solution_that_loops_fails(tmp_path):
    solution = (ROOT / "labs/solutions/exactly.h").read_text()
    (tmp_path / "exactly.h").write_text(
        solution.replace("bool propagate() override {", "bool propagate() override { while (arity() > 0) {}")
    )
    said = shell(f"make -s lab-propagator LAB='{tmp_path}' LAB_SECONDS=1 || echo refused", ROOT)
    assert "a loop that never ends" in said and said.endswith("refused\n")


def test_the_tree_of_the_assignment_fits_its_page(tmp_path):
    shell(f"./mini --preset=classic --tree='{tmp_path}/t.html' labs/assignment.xml", ROOT)
    assert "truncated:0" in (tmp_path / "t.html").read_text()
