"""The page of --tree, in a real headless browser."""

import json
import re
import shutil

import pytest
from conftest import INSTANCES, ROOT, instance, lines, run

playwright = pytest.importorskip("playwright.sync_api")

LAPTOP = (1366, 768)


@pytest.fixture(scope="module")
def browser():
    if shutil.which("chromium") is None:
        pytest.skip("needs chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def show(browser, tmp_path):
    page = browser.new_context(offline=True).new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request.url))

    def show(*arguments, window=LAPTOP):
        page.set_viewport_size({"width": window[0], "height": window[1]})
        assert run(f"--tree={tmp_path}/tree.html", *arguments).returncode == 0
        page.goto((tmp_path / "tree.html").as_uri())
        return page

    yield show
    page.close()
    assert faults == []


def domains(page):
    """Of the listed variables, as the panel shows them."""
    rows = page.locator("#domains .list tr").all()
    return {row.locator("th").inner_text(): " ".join(row.locator(".kept").all_inner_texts()) for row in rows}


def test_a_node_shows_its_domains_and_their_causes(show):
    page = show("--preset=classic", INSTANCES / "queens-4.xml")
    assert page.locator(".node").count() == 4
    page.locator(".node.solution path").click()
    assert list(domains(page).values()) == ["2", "4", "1", "3"]
    assert "q[1] ≠ 2 by safe[0] (line 9)" in page.inner_text("#events")
    for key in ("Home", "ArrowDown"):
        page.keyboard.press(key)
    assert page.locator(".node.fail.selected").count() == 1
    assert "wipe-out of q[2]" in page.inner_text("#events") and domains(page)["q[2]"] == ""


def test_it_steps_through_the_removals_and_on_to_the_next_node(show):
    page = show("--preset=classic", INSTANCES / "queens-4.xml")
    page.keyboard.press("ArrowDown")
    page.click("#replay")
    assert set(domains(page).values()) == {"1 2 3 4"}
    for _ in range(4):
        page.click("#step")
    assert list(domains(page).values()) == ["1", "3 4", "2 3 4", "1 2 3 4"]
    assert page.inner_text("#caption").startswith("infer q[2] ≠ 1 by safe[1]")
    page.click("#back")
    assert domains(page)["q[2]"] == "1 2 3 4"
    page.locator("#events li.fail").click()
    page.keyboard.press("PageDown")
    assert page.inner_text("#title") == "q[0] ≠ 1" and domains(page)["q[0]"] == "2 3 4"


@pytest.mark.parametrize("window", [LAPTOP, (1024, 768), (1920, 1080)])
@pytest.mark.parametrize("name", ["queens-4", "queens-8", "pigeons"])
def test_it_opens_within_the_window(show, name, window):
    page = show("--preset=classic", "--all", INSTANCES / f"{name}.xml", window=window)
    frame, drawing = page.locator("#tree").bounding_box(), page.locator("#canvas").bounding_box()
    for start, extent in ("x", "width"), ("y", "height"):
        assert frame[start] <= drawing[start] and drawing[start] + drawing[extent] <= frame[start] + frame[extent]
    assert frame["y"] + frame["height"] <= window[1]


def test_a_window_that_gets_its_size_late_shows_the_whole_tree(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml", window=(1, 1))
    assert page.locator(".node.folded").count() > 0
    page.set_viewport_size({"width": 1366, "height": 768})
    playwright.expect(page.locator(".node.folded")).to_have_count(0)


def test_the_sizes_of_the_folds_add_up(show):
    page = show("--preset=classic", INSTANCES / "pigeons.xml")
    folded = [int(note.replace(",", "")) for note in page.locator("text.note").all_text_contents()]
    assert len(folded) - 1 == page.locator(".node.folded.fail").count() > 1  # the last is unfinished
    assert sum(folded) + page.locator(".node:not(.folded)").count() == 5000 + 1
    assert "5000 branches" in page.inner_text("#truncated")


def test_it_folds_and_zooms(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml")
    assert page.locator(".node.solution").count() == 2
    before = page.locator("#canvas").bounding_box()["width"]
    page.click("#zoom-in")
    assert page.locator("#canvas").bounding_box()["width"] > before
    page.click("#fold")
    assert page.locator(".node").count() == 1
    page.click("#unfold")
    assert page.locator(".node").count() == 7


def test_the_page_counts_as_the_answer_does(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml")
    assert (
        page.inner_text("#summary")
        == "nodes: 3 (decisions, drawn with 3 refutations and the root), conflicts: 2, solutions: 2"
    )


def test_a_matrix_is_a_grid(show):
    page = show("--preset=classic", INSTANCES / "magic-square.xml")
    page.click("#next-solution")
    rows = [row.locator("td").all_inner_texts() for row in page.locator(".grid tr").all()[1:]]
    assert [sum(map(int, row)) for row in rows] == [34] * 4


def test_an_introduced_variable_shows_its_expression(show, write):
    variables = '<array id="x" size="[12]"> 0..3 </array>'
    total = "add(" + ",".join(f"x[{i}]" for i in range(12)) + ")"
    page = show(
        "--preset=classic", write(instance(variables, f"<allDifferent>x[0] sub(x[1],x[2]) {total}</allDifferent>"))
    )
    assert list(domains(page))[12:] == ["(sub(x[1],x[2]))", f"(aux13) stands for {total}"]


def test_solutions_and_restarts_are_one_click_away(show):
    page = show(INSTANCES / "golomb.xml")
    costs = lines(run(INSTANCES / "golomb.xml").stdout, "o")
    for cost in costs:
        page.click("#next-solution")
        assert page.inner_text("#caption") == f"solution of cost {cost}" and domains(page)["m[6]"] == cost
    page.select_option("#solutions", index=1)
    assert domains(page)["m[6]"] == costs[0]
    page.click("#next-restart")
    assert re.fullmatch(r"run ([2-9]|\d\d+)", page.inner_text("#title"))
    assert page.locator(".node.selected").is_visible()


def test_an_optimisation_plots_its_bounds(show):
    page = show(INSTANCES / "golomb.xml")
    assert page.locator("#plot polyline").count() == 2
    assert "cost 25" in page.text_content("#plot") and "bound 25" in page.text_content("#plot")


def test_a_resource_is_a_gantt_chart_of_the_selected_node(show):
    page = show("--preset=classic", ROOT / "labs/workshop.xml")
    assert page.inner_text(".gantt h3").startswith("crew (line 8): cumulative(origins: start[];")
    assert page.locator(".gantt .window").first.text_content() == "start[0] runs between 0 and 14"
    assert page.locator(".gantt .part").count() == 0
    page.click("#next-solution")
    starts = [int(domains(page)[f"start[{i}]"]) for i in range(6)]
    lengths = [5, 3, 4, 2, 3, 4]
    parts = [f"start[{i}] must run from {s} to {s + lengths[i]}" for i, s in enumerate(starts)]
    assert page.locator(".gantt .part").all_text_contents() == parts
    assert page.locator(".gantt .load").count() > 0 and page.locator(".gantt .over").count() == 0


def test_a_solution_of_branch_and_bound_is_no_failure(show):
    page = show("--preset=classic", INSTANCES / "knapsack.xml")
    for cost in lines(run("--preset=classic", INSTANCES / "knapsack.xml").stdout, "o"):
        page.keyboard.press("s")
        assert page.inner_text("#caption") == f"solution of cost {cost}"
        assert domains(page)["(cost) stands for " + page.evaluate("data.variables.at(-1).meaning")].endswith(cost)


def test_the_keys_reach_the_tree_after_a_control(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml")
    page.focus("#solutions")
    page.select_option("#solutions", index=1)
    page.keyboard.press("Home")
    assert page.inner_text("#title") == "root"
    page.click("#zoom-in")
    page.keyboard.press(" ")
    assert page.locator(".node").count() == 1


def test_names_stay_text(show, write):
    name = "&lt;/script>&lt;img src=x>&quot;\\$DATA"
    xml = instance('<var id="é"> 0..3 </var>', f'<intension id="{name}"> lt(é,2) </intension>')
    page = show("--preset=classic", write(xml, "<b>it's.xml"))
    assert page.inner_text("#file").endswith("<b>it's.xml")
    assert '</script><img src=x>"\\$DATA' in page.inner_text("#events")
    assert page.locator("img, b").count() == 0


@pytest.mark.parametrize(
    "arguments",
    [
        [INSTANCES / "golomb.xml", "--node-limit=1500"],
        [ROOT / "labs/assignment.xml", "--preset=classic"],
        [ROOT / "labs/assignment.xml", "--preset=classic", "--restarts=geometric", "--lns=on", "--lagrange=on"],
        [INSTANCES / "queens-8.xml", "--algorithm=sac"],
        [INSTANCES / "knapsack.xml", "--algorithm=bt"],
    ],
)
def test_the_page_and_the_statistics_count_alike(show, tmp_path, arguments):
    page = show(*arguments, f"--stats={tmp_path}/s.json")
    figures = json.loads((tmp_path / "s.json").read_text())
    expected = [figures[key] for key in ("nodes", "conflicts", "restarts")]
    assert page.evaluate("['decide', 'fail', 'restart'].map(count)") == expected
    assert re.match(r"nodes: {} \(.*\), conflicts: {},".format(*expected), page.inner_text("#summary"))


def test_a_weight_rises_at_its_conflict(show):
    page = show("--preset=classic", INSTANCES / "queens-4.xml")
    page.keyboard.press("ArrowDown")
    assert page.locator("#weights th").inner_text().startswith("safe[") and page.inner_text("#weights td") == "2"
    page.click("#back")
    assert page.is_hidden("#weights")


def test_the_tree_is_saved_as_a_picture(show):
    page = show("--algorithm=bt", INSTANCES / "queens-4.xml")
    saved = {}
    for kind in ("svg", "png"):
        with page.expect_download() as download:
            page.click(f"#save-{kind}")
        assert download.value.suggested_filename == f"queens-4-tree.{kind}"
        saved[kind] = download.value.path().read_bytes()
    assert saved["png"].startswith(b"\x89PNG") and b'fill="rgb(23, 128, 63)"' in saved["svg"]
    assert saved["svg"].count(b"<path") == page.locator(".node").count()
