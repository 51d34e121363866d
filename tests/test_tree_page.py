"""The page of --tree, in a real headless browser."""

import shutil

import pytest
from conftest import INSTANCES, instance, run

playwright = pytest.importorskip("playwright.sync_api")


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

    def show(*arguments):
        assert run(f"--tree={tmp_path}/tree.html", *arguments).returncode == 0
        page.goto((tmp_path / "tree.html").as_uri())
        return page

    yield show
    page.close()
    assert faults == []


def test_a_node_shows_its_domains_and_their_causes(show):
    page = show("--preset=classic", INSTANCES / "queens-4.xml")
    assert page.locator(".node").count() == 4
    page.locator(".node.solution path").click()
    assert page.locator("#domains td:nth-child(2)").all_inner_texts() == ["2", "4", "1", "3"]
    assert "q[1] != 2 by safe[0] (line 9)" in page.inner_text("#events")
    for key in ("Home", "ArrowDown"):
        page.keyboard.press(key)
    assert page.locator(".node.fail.selected").count() == 1
    assert "wipe-out of q[2]" in page.inner_text("#events")


def test_it_folds_and_zooms(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml")
    assert page.locator(".node.solution").count() == 2
    before = page.get_attribute("#canvas", "transform")
    page.click("#zoom-in")
    assert page.get_attribute("#canvas", "transform") != before
    page.click("#fold")
    assert page.locator(".node").count() == 1


def test_the_page_counts_as_the_answer_does(show):
    page = show("--preset=classic", "--all", INSTANCES / "queens-4.xml")
    assert page.inner_text("#summary") == "nodes: 3, failures: 2, solutions: 2"


def test_an_optimisation_plots_its_bounds(show):
    page = show(INSTANCES / "golomb.xml")
    assert page.locator("#plot polyline").count() == 2
    assert "cost 25" in page.text_content("#plot") and "bound 25" in page.text_content("#plot")


def test_a_large_tree_says_that_it_is_truncated(show):
    assert "5000 nodes" in show("--preset=classic", INSTANCES / "pigeons.xml").inner_text("#truncated")


def test_names_stay_text(show, write):
    name = "&lt;/script>&lt;img src=x>&quot;\\$DATA"
    xml = instance('<var id="é"> 0..3 </var>', f'<intension id="{name}"> lt(é,2) </intension>')
    page = show("--preset=classic", write(xml, "<b>it's.xml"))
    assert page.inner_text("#file").endswith("<b>it's.xml")
    assert '</script><img src=x>"\\$DATA' in page.inner_text("#events")
    assert page.locator("img, b").count() == 0
