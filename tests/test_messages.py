"""What mini says of its input, and of a run that ends early."""

import json
import subprocess

import pytest
from conftest import INSTANCES, MINI, instance, lines, run

BITS = '<array id="x" size="[3]"> 1..2 </array>'


def clash(write, variables, constraints):
    return [line for line in lines(run("--why", write(instance(variables, constraints))).stdout, "c") if "#" in line]


@pytest.mark.parametrize("end", ["&#10;", "&#13;", "&#133;", "&#8232;"])
def test_an_id_cannot_forge_a_line(write, end):
    path = write(instance(BITS, f'<intension id="a{end}s UNSATISFIABLE"> gt(x[0],x[1]) </intension>'))
    output = run("--trace", path).stdout
    assert lines(output, "s") == ["SATISFIABLE"] and f"a{end}s UNSAT" in output


@pytest.mark.parametrize(
    ("constraint", "shown"),
    [
        ("<maximum><list>x[]</list><condition>(gt,2)</condition></maximum>", "condition: (gt,2)"),
        ("<ordered><list>x[]</list><operator>lt</operator></ordered>", "operator: lt"),
        ('<cardinality><list>x[]</list><values closed="true">0</values><occurs>0</occurs></cardinality>', "closed"),
        (
            "<group><count><list>%...</list><values>%0</values><condition>(eq,%1)</condition></count>"
            "<args>2 4 x[]</args></group>",
            "count(list: x[0] x[1] x[2]; values: 2; condition: (eq,4))",
        ),
    ],
)
def test_a_constraint_is_shown_with_all_that_it_says(write, constraint, shown):
    [line] = clash(write, BITS, constraint)
    assert shown in line


def test_a_long_sum_keeps_its_limit(write):
    [line] = clash(
        write, '<array id="x" size="[99]"> 0 1 </array>', "<sum><list>x[]</list><condition>(gt,777)</condition></sum>"
    )
    assert line.endswith(",777)")


def test_of_a_long_constraint_the_part_that_clashes_is_shown(write):
    values = "<instantiation><list>x[]</list><values>0x98 1</values></instantiation>"
    shown = clash(write, '<array id="x" size="[99]"> 0 1 </array>', values + "<intension>eq(x[97],x[98])</intension>")
    assert shown[0].endswith("instantiation and(eq(x[97],0),eq(x[98],1)), in part")


@pytest.mark.parametrize(
    ("text", "advice"), [("x[0] != x[1]", "ne(x,y)"), ("x[0] &lt; 2", "infix"), ("add(x[0],x[1])", "no condition")]
)
def test_what_is_no_predicate_gets_advice(write, text, advice):
    result = run(write(instance(BITS, f"<intension> {text} </intension>")))
    assert result.returncode == 2 and ":3: " in result.stderr and advice in result.stderr


def test_a_page_that_was_not_written_is_mentioned(tmp_path):
    page = tmp_path / "t.html"
    page.write_text("earlier")
    with subprocess.Popen([MINI, "--time-limit=0.1", f"--tree={page}", "-"], stdin=-1, stdout=-1, text=True) as process:
        output = process.stdout.read()
    assert "c no page was written" in output and page.read_text() == "earlier"


def test_a_reader_that_leaves_costs_no_statistics(write, tmp_path):
    path = write(instance('<array id="x" size="[30]"> 0 1 </array>', ""))
    with subprocess.Popen([MINI, "--all", f"--stats={tmp_path}/s.json", path], stdout=-1, stderr=-1) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait() == 2
    assert not json.loads((tmp_path / "s.json").read_text())["complete"]


def test_mac_is_what_it_says():
    def trace(switch):
        return run(switch, "--trace", INSTANCES / "queens-8.xml").stdout.splitlines()[1:]

    assert trace("--algorithm=mac") == trace("--preset=classic") != trace("--algorithm=auto")


@pytest.mark.parametrize("algorithm", ["gt", "bt", "cbj", "fc", "mac", "sac"])
def test_each_algorithm_follows_a_hint(write, algorithm):
    path = write(instance(BITS, "<intension> ne(x[0],x[1]) </intension><intension> ne(x[1],x[2]) </intension>"))
    hint = write("<instantiation><list>x[0] x[2]</list><values>2 1</values></instantiation>", "hint.txt")
    [solution] = lines(run(f"--algorithm={algorithm}", f"--start={hint}", path).stdout, "v")
    assert "> 2 1 2 <" in solution
