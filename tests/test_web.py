"""The page of `make web`, offline in a real headless browser. MINI_CASES may name a folder with an expected.tsv."""

import csv
import gzip
import lzma
import os
import re
import shutil
from pathlib import Path

import pytest
from conftest import INSTANCES, ROOT, golomb, instance, lines, run

playwright = pytest.importorskip("playwright.sync_api")

PAGE = ROOT / "mini.html"
CASES = Path(os.environ["MINI_CASES"]).resolve() if "MINI_CASES" in os.environ else None
STATUS_LINES = {"SAT": "SATISFIABLE", "UNSAT": "UNSATISFIABLE", "OPT": "OPTIMUM FOUND"}


@pytest.fixture(scope="module")
def tab():
    if shutil.which("chromium") is None or not PAGE.exists():
        pytest.skip("needs chromium, and make web")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium")).new_context(offline=True).new_page()


@pytest.fixture
def page(tab):
    faults = []
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("request", lambda request: request.url.startswith(("file:", "blob:", "data:")) or faults.append(request.url))
    tab.set_viewport_size({"width": 1366, "height": 768})
    tab.goto(PAGE.as_uri())
    yield tab
    assert faults == []


def verdicts(page):
    page.wait_for_selector("#solve:enabled")
    return page.locator(".verdict").all_inner_texts()


def press(page, button, example=None):
    if example:
        page.select_option("#example", example)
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
    page.check("#compare")
    page.get_by_label("Setting A: Algorithm").select_option(label="backtracking")
    assert press(page, "count", "queens-8") == ["92 solutions."] * 2
    assert [re.search(r"\d+", text)[0] for text in view(page, "Statistics").all_inner_texts()] == ["15720", "1724"]
    assert all(text.startswith("decide q[0] = 1") for text in view(page, "Trace").all_inner_texts())
    frames = view(page, "Tree").locator("iframe").all()
    assert frames[0].bounding_box()["y"] == frames[1].bounding_box()["y"]
    assert frames[1].content_frame.locator("#summary").inner_text().startswith("nodes: 1724,")


def test_an_error_is_shown_at_its_line(page):
    page.fill("#text", page.input_value("#text").replace("gt(colour[3]", "gt(color[3]"))
    assert press(page, "solve") == ["There is an error."]
    assert page.inner_text("#error").startswith("Line 8: ") and page.is_visible("#fault")
    assert "gt(color[3]" in page.evaluate(
        "(({value, selectionStart: a, selectionEnd: b}) => value.slice(a, b))(byId('text'))"
    )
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
