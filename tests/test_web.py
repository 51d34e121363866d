"""The page of `make web`, offline in a real headless browser. MINI_CASES may name a folder with an expected.tsv."""

import csv
import gzip
import lzma
import os
import re
import shutil
from itertools import product
from pathlib import Path

import pytest
from conftest import INSTANCES, ROOT, golomb, instance, lines, run

playwright = pytest.importorskip("playwright.sync_api")

PAGE = ROOT / "mini.html"
CASES = Path(os.environ["MINI_CASES"]).resolve() if "MINI_CASES" in os.environ else None
QUEENS = (ROOT / "extras/teaching/web/models/queens.txt").read_text()
STATUS_LINES = {"SAT": "SATISFIABLE", "UNSAT": "UNSATISFIABLE", "OPT": "OPTIMUM FOUND"}


@pytest.fixture(scope="module")
def browser():
    if shutil.which("chromium") is None or not PAGE.exists():
        pytest.skip("needs chromium, and make web")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    faults = []
    context = browser.new_context(offline=True, viewport={"width": 1366, "height": 768})
    tab = context.new_page()
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("request", lambda request: request.url.startswith(("file:", "blob:", "data:")) or faults.append(request.url))
    tab.goto(PAGE.as_uri())
    tab.select_option("#example", label="colouring")
    yield tab
    context.close()
    assert faults == []


def verdicts(page):
    page.wait_for_selector("#solve[aria-disabled=false]")
    return page.locator("#results .verdict").all_inner_texts()


def press(page, button, example=None):
    if example:
        page.select_option("#example", label=example)
    page.click(f"#{button}")
    return verdicts(page)


def cells(page):
    return page.locator("[data-view=Answer] td").all_inner_texts()


def view(page, name):
    page.get_by_role("tab", name=name).click()
    return page.locator(f"[data-view={name}]")


def drop(page, name, content):
    script = """([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }"""
    page.fill("#text", "")
    page.dispatch_event("#text", "drop", {"dataTransfer": page.evaluate_handle(script, [name, list(content)])})
    page.wait_for_function("byId('text').value !== '' || !byId('error').hidden")


def test_it_is_small_enough_to_mail(page):
    assert PAGE.stat().st_size < 3_000_000


def test_it_solves_counts_lists_and_propagates(page):
    assert press(page, "solve") == ["A solution."] and cells(page) in (list("2132"), list("3123"), list("3213"))
    assert press(page, "count") == ["3 solutions."]
    assert press(page, "propagate") == ["Propagation leaves these domains."]
    assert cells(page) == ["1..3", "1..2", "1..3", "2..3"]
    assert press(page, "all", "queens-4") == ["2 solutions."] and cells(page) == list("2413")
    page.fill("[data-view=Answer] input", "2")
    assert cells(page) == list("3142")
    assert press(page, "solve", "knapsack") == ["The optimum is 29."]


def test_a_square_is_a_grid(page):
    press(page, "solve", "magic-square")
    rows = [row.locator("td").all_inner_texts() for row in page.locator(".grid").first.locator("tr").all()[1:]]
    assert [sum(map(int, row)) for row in rows] == [34] * 4


def test_it_names_the_constraints_that_clash(page):
    assert press(page, "why", "hidden-core") == ["There is no solution."]
    assert page.locator("[data-view=Answer] li").count() == 6


def test_two_settings_stand_side_by_side(page):
    page.get_by_label("Setting A: Variable order").select_option(label="as declared")
    page.check("#compare")
    page.get_by_label("Setting A: Algorithm").select_option(label="backtracking")
    assert press(page, "count", "queens-8") == ["92 solutions."] * 2
    assert [re.search(r"\d+", text)[0] for text in view(page, "Statistics").all_inner_texts()] == ["15720", "1724"]
    assert all(text.startswith("decide q[0] = 1") for text in view(page, "Trace").all_inner_texts())
    frames = view(page, "Tree").locator("iframe").all()
    assert frames[0].bounding_box()["y"] == frames[1].bounding_box()["y"]
    assert frames[1].content_frame.locator("#summary").inner_text().startswith("nodes: 1724 (decisions")


def test_an_error_is_shown_at_its_line(page):
    page.fill("#text", page.input_value("#text").replace("gt(colour[3]", "gt(color[3]"))
    assert press(page, "solve") == ["There is an error."]
    assert page.inner_text("#error").startswith("Line 8: ") and page.is_visible("#fault")
    assert page.evaluate("byId('text').value.slice(0, byId('text').selectionStart)").count("\n") == 7
    page.get_by_label("Setting A: Other options").fill("--sed=1")
    press(page, "solve")
    assert "did you mean '--seed'" in page.inner_text("#error")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lzma.compress,
        lambda text: lzma.compress(text, lzma.FORMAT_ALONE),
        lambda text: text.decode().encode("utf-16"),
    ],
)
def test_a_dropped_file_is_unpacked(page, pack):
    drop(page, "my queens: 8.xml.gz", pack((INSTANCES / "queens-8.xml").read_bytes()))
    assert page.input_value("#text") == (INSTANCES / "queens-8.xml").read_text()
    assert press(page, "count") == ["92 solutions."]


def test_a_broken_archive_gets_an_error(page):
    drop(page, "cut.xz", lzma.compress(b"<instance/>")[:-9])
    assert "truncated or corrupt" in page.inner_text("#error")


def test_a_long_file_is_solved_whole(page, write):
    page.set_input_files(
        "#file", write(instance('<var id="x">1..5</var>', " " * 300_000 + "<intension>gt(x,4)</intension>"))
    )
    page.wait_for_selector("#abridged")
    assert press(page, "solve") == ["A solution."] and cells(page) == ["5"]


def test_the_users_text_stays_text(page):
    clash = '<intension id="a">gt(x,1)</intension><intension id="&lt;img src=x&gt;">lt(x,1)</intension>'
    page.fill("#text", instance('<var id="x">0..5</var>', clash))
    press(page, "why")
    assert "<img src=x>" in page.inner_text("main") and page.locator("img").count() == 0


def test_stopping_keeps_the_best_solution_the_statistics_and_the_tree(page):
    page.fill("#text", golomb(16))
    page.get_by_label("Setting A: Algorithm").select_option(label="all that mini has")
    page.click("#solve")
    page.wait_for_function(r"/best cost \d/.test(document.querySelector('.verdict').textContent)")
    page.click("#stop")
    assert verdicts(page) == [f"Stopped. The best solution so far has the cost {cells(page)[-1]}."]
    assert "Nodes" in view(page, "Statistics").inner_text()
    assert view(page, "Tree").locator("iframe").content_frame.locator("#summary").inner_text().startswith("nodes: ")


def test_a_narrow_screen_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.check("#compare")
    press(page, "solve", "magic-square")
    for name in ("Answer", "Statistics", "Trace", "Tree"):
        view(page, name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("#manual summary")
    for button, part in [("steps", "graph"), ("check", "report")]:
        page.click(f"#{button}")
        page.wait_for_selector(f"#{part}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_both_sides_start_with_one_order(page):
    page.check("#compare")
    press(page, "solve", "hidden-core")
    assert all("--var=wdeg" in title for title in page.locator(".result h2").all_inner_texts())
    assert all(int(re.search(r"\d+", text)[0]) < 100 for text in view(page, "Statistics").all_inner_texts())


def test_the_keyboard_solves_and_keeps_the_focus(page):
    page.press("#text", "Control+Enter")
    assert verdicts(page) == ["A solution."] and page.evaluate("document.activeElement.id") == "text"
    page.press("#count", "Enter")
    assert verdicts(page) == ["3 solutions."] and page.evaluate("document.activeElement.id") == "count"


def test_backjumps_are_drawn_and_an_unfinished_branch_looks_open(page):
    page.get_by_label("Setting A: Algorithm").select_option(label="backjumping (CBJ)")
    page.get_by_label("Setting A: Variable order").select_option(label="as declared")
    page.fill("#text", "var x[4] in 1..2\nx[0] > x[3]")
    press(page, "solve")
    tree = view(page, "Tree").locator("iframe").content_frame
    playwright.expect(tree.locator(".edge.jump")).to_have_count(1)
    page.get_by_label("Setting A: Other options").fill("--node-limit=3000")
    page.fill("#text", QUEENS.replace("8", "30"))
    press(page, "solve")
    tree = view(page, "Tree").locator("iframe").content_frame
    assert "fail" not in tree.locator(".node.folded").last.get_attribute("class")


def test_nothing_typed_is_lost(page):
    page.fill("#text", "var mine in 1..2")
    page.get_by_label("Setting A: Algorithm").select_option(label="backtracking")
    page.reload()
    assert page.input_value("#text") == "var mine in 1..2"
    assert page.get_by_label("Setting A: Algorithm").input_value() == "--algorithm=bt"
    page.select_option("#example", label="queens")
    page.fill("#text", "var second in 1..3")
    other = page.context.new_page()
    other.goto(PAGE.as_uri())
    other.fill("#text", "var third in 1..4")
    page.fill("#text", "var fourth in 1..5")
    page.reload()
    assert page.evaluate("drafts.all().map(draft => draft.text.split(' ')[1])") == ["mine", "third", "fourth"]
    page.select_option("#example", index=0)
    with page.expect_download() as saved:
        page.click("#save")
    assert saved.value.path().read_text() == "var mine in 1..2" and saved.value.suggested_filename.endswith(".txt")


def test_a_link_holds_the_model_and_the_settings_as_text(page, browser):
    text = "var x in 1..3  # </textarea><img src=x onerror=alert(1)> & é %41\nx > 5"
    page.fill("#text", text)
    page.check("#compare")
    page.get_by_label("Setting B: Other options").fill("--seed=4")
    page.click("#link")
    other = browser.new_context(offline=True).new_page()
    other.goto(page.input_value("#address"))
    assert (
        other.input_value("#text") == text
        and other.get_by_label("Setting B: Other options").input_value() == "--seed=4"
    )
    other.fill("#text", text + " # <img src=x>")
    other.reload()
    assert press(other, "why") == ["There is no solution."] * 2
    assert "x > 5 # <img src=x>" in other.inner_text("#results") and other.locator("img").count() == 0


def step_to(page, button):
    page.get_by_role("button", name=button).click()
    return page.inner_text("#caption")


def kept(page):
    return ["".join(row.locator(".kept").all_inner_texts()) for row in page.locator("#domains tr").all()]


def test_arc_consistency_goes_forwards_and_back(page):
    page.fill("#text", "var a, b, c in 1..3\na < b\nb < c")
    page.click("#steps")
    playwright.expect(page.locator("#queue li")).to_have_count(4)
    caption = step_to(page, "Step ›")
    assert (
        "a loses 3, since there is no support in b ∈ {1, 2, 3}" in caption
        and "line 2" in caption
        and "a < b" in caption
    )
    assert kept(page) == ["12", "123", "123"] and page.locator("#queue li").count() == 3
    assert "a solution" in step_to(page, "To the end") and kept(page) == list("123")
    assert page.locator("#queue li").count() == 0
    step_to(page, "‹ Back")
    assert page.locator("#queue li").count() == 1


@pytest.mark.parametrize("example", ["colouring", "send-more-money", "word-square", "langford", "money", "tour"])
def test_the_steps_end_where_propagation_does(page, example):
    page.select_option("#example", label=example)
    script = """async () => {
      const revisions = new Revisions(await inspect(currentModel(), ["--steps"]));
      const {domains, queue} = revisions.stateAfter(Infinity);
      const own = domains.filter((_, x) => revisions.variables[x].own);
      const written = ranges => ranges.map(([a, b]) => a === b ? a : `${a}..${b}`).join(" ");
      return [currentModel().xml, queue.length, own.map(written)];
    }"""
    xml, waiting, domains = page.evaluate(script)
    expected = lines(run("--propagate", "--table=ac3", "-", input=xml).stdout, "d DOMAIN")
    assert waiting == 0 and domains == [line.split(" ", 2)[2] for line in expected]


def test_branching_by_hand_fails_and_is_undone(page):
    page.fill("#text", QUEENS.replace("8", "4"))
    page.click("#steps")
    page.locator("#domains tr").first.get_by_role("button", name="1").click()
    playwright.expect(page.locator("#caption")).to_contain_text("wiped out")
    step_to(page, "Undo the decision")
    playwright.expect(page.locator("#caption")).to_contain_text("The queue is empty")
    page.locator("#domains tr").first.get_by_role("button", name="2").click()
    playwright.expect(page.locator("#caption")).to_contain_text("a solution")
    assert kept(page) == list("2413")


def test_my_solution_is_checked(page):
    page.fill("#text", "var a, b, c in 1..3\na < b\nb <\n  c\nminimize a + c")
    page.click("#check")
    for name, value in zip("abc", "321", strict=True):
        page.get_by_label(name, exact=True).fill(value)
    playwright.expect(page.locator("#report li code")).to_have_text(["a < b", "b < c"])
    page.get_by_label("a", exact=True).fill("1")
    page.get_by_label("c", exact=True).fill("3")
    playwright.expect(page.locator("#report")).to_have_text("That is a solution, of cost 4.")


def test_the_examples_in_the_notation(page):
    assert press(page, "count", "queens") == ["92 solutions."]
    assert press(page, "solve", "rucksack") == ["The optimum is 30."]
    assert press(page, "solve", "money") == ["A solution."] and cells(page) == list("91567082")
    page.click("#show-xml")
    assert "FOUND SOLUTIONS 1" in lines(run("--count", "-", input=page.inner_text("#xml")).stdout, "d")


@pytest.mark.parametrize(
    ("text", "holds", "form"),
    [
        ("x - y - z = -2^2 + 1", "x - y - z == -3", "intension"),
        ("x < y <= z or not x + 1 != y -> z = 0", "not (x < y <= z or x + 1 == y) or z == 0", "intension"),
        ("(x < y) + (y < z) = if(x % 2 = 0, 1, 2) <-> z / 2 > 0", "((x<y)+(y<z) == 1 + x % 2) == (z > 1)", "intension"),
        ("allDifferent(x, [y + 1, z])", "len({x, y + 1, z}) == 3", "allDifferent"),
        ("allDifferent(x, y, 2)", "len({x, y, 2}) == 3", "intension"),
        ("z < sum(2 * x, y * -1)", "z < 2 * x - y", "sum"),
        ("sum([x, y][i] * i for i in 0..1 if i > 0) + 1 > z", "y + 1 > z", "intension"),
        ("(x, y) not in {(1, *), (2, 2)}", "x != 1 and (x, y) != (2, 2)", "extension"),
        ("z = 0 or (x, y) in {(i, i + 1) for i in 0..3}", "z == 0 or y == x + 1", "intension"),
        ("[3, 1, 0][x] = y", "x < 3 and [3, 1, 0][x] == y", "element"),
        ("[y, 2, z][x - 1] + 1 > y", "x > 0 and [y, 2, z][x - 1] + 1 > y", "intension"),
        ("[[0, 1], [2, 3]][x][y] != z", "x < 2 and y < 2 and 2 * x + y != z", "intension"),
        (
            "for v in [x, y]:\r\n v ≠ max(z, 1) and v in {0, 2..3}",
            "max(z, 1) not in (x, y) and 1 not in (x, y)",
            "intension",
        ),
    ],
)
def test_the_notation_means_what_it_says(page, text, holds, form):
    xml = page.evaluate("text => new Translator(text).readable()", f"var x, y, z in 0..3\n{text}")
    found = {tuple(map(int, re.findall(r"\d", line))) for line in lines(run("--all", "-", input=xml).stdout, "v")}
    assert found == {t for t in product(range(4), repeat=3) if eval(holds, dict(zip("xyz", t, strict=True)))}
    assert f"<{form}>" in xml


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x[0] + w > 1", "'w' has not been declared"),
        ("x[3] > 1", "outside 0..2"),
        ("x[0] + 1", "no constraint"),
        ("x[0] x[1]", "expected an operator"),
        ("x > 1", "a list stands"),
        ("x[0] and x[1]", "where a condition should"),
        ("var y[100000][100000] in 0..1", "expands past the limit"),
        ("for i in 0..2000000000: x[0] > 0", "expands past the limit"),
        ("for i in 0..9999, j in 0..9999 if i < 0: x[0] > 0", "expands past the limit"),
        ("(" * 5000 + "x[0]" + ")" * 5000, "nesting passes the limit"),
        ("x[0] ^ 60 * x[1] > x[2] ^ 61", "passes the limit"),
    ],
)
def test_an_error_in_the_notation_names_its_line(page, text, cause):
    page.fill("#text", f"# a comment\nvar x[3] in 1..9\n\n{text}\nx[0] > 0")
    press(page, "solve")
    assert page.inner_text("#error").startswith("Line 4: ") and cause in page.inner_text("#error")


def test_the_trace_and_the_clash_name_the_students_lines(page):
    page.fill("#text", "var x, y in 1..3\n\nx < y\nvar z in 1..3\nz != x\nfor k in 0..1:\n  y + k <= x + 1")
    press(page, "why")
    assert page.locator("[data-view=Answer] li code").all_inner_texts() == ["x < y", "y + k <= x + 1"]
    assert "(line 3)" in view(page, "Trace").inner_text()


def answer(page, path, *words):
    script = """async ([text, words]) => {
      const job = new Job("case.xml", new Uint8Array(text), words);
      await job.ended;
      return job.end.files.answer ?? job.end.error;
    }"""
    return page.evaluate(script, [list(path.read_bytes()), words])


def test_the_search_is_that_of_the_native_program(page):
    path = INSTANCES / "golomb.xml"
    assert lines(answer(page, path, "--preset=classic"), "d") == lines(run("--preset=classic", path).stdout, "d")


@pytest.mark.skipif(CASES is None, reason="needs MINI_CASES")
def test_each_case_gets_its_answer(page):
    with (CASES / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        path = CASES / row["file"]
        output = answer(page, path)
        assert lines(output, "s") == [STATUS_LINES[row["status"]]], (path, output)
        assert row["status"] == "UNSAT" or run("--check=-", path, input=output).returncode == 0, path
        assert row["status"] != "OPT" or f'cost="{row["objective"]}"' in output, path
        assert row["solutions"] == "-" or f"FOUND SOLUTIONS {row['solutions']}\n" in answer(page, path, "--count"), path
