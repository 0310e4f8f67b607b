"""The real page in headless Chromium, against a server on 127.0.0.1 that the test starts."""

import re
from itertools import pairwise

import pytest

from support.browser import chromium
from support.lab import PEANO, serving

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect
expect.set_options(timeout=60_000)

OUTERMOST = """\
// try: f(f(I, J), K) = zero
f(zero, zero) --> zero
f(suc(X), zero) --> suc(zero)
f(X, suc(Y)) --> suc(zero)
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def lab(browser, tmp_path):
    """Opens the page on a file. No script error, and no request to elsewhere, may follow."""
    (tmp_path / "peano.trs").write_text(PEANO)
    faults = []
    with serving(tmp_path) as server, browser.new_context() as context:
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda r: r.url.startswith(server.url) or faults.append(r.url))
        page.on("console", lambda m: "Security Policy" in m.text and faults.append(m.text))

        def opened(text=PEANO, name="peano.trs", tab="properties"):
            (tmp_path / name).write_text(text)
            server.folder = type(server.folder)(server.folder.root, name)
            page.goto(server.url)
            page.wait_for_selector(".problem.fine")
            page.click(f"#tab-{tab}")
            return page

        yield opened
    assert not faults


def row(page, name):
    return page.locator(".findings tr", has=page.get_by_text(name, exact=True))


def copied(page, button):
    page.click(button)
    expect(page.locator("#toast")).to_have_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_edit_and_check(lab):
    page = lab()
    expect(row(page, "confluent")).to_contain_text("yes")
    expect(row(page, "program")).to_contain_text("yes")
    expect(page.locator("#definitional-tree .node.rule")).to_have_count(2)

    page.fill("#source", "a --> b\n\nf(X --> c\n")
    expect(page.locator(".problem.error")).to_contain_text("Line 3")
    expect(page.locator("#marks .error")).to_have_attribute("data-line", "3")

    page.fill("#source", "coin --> heads\ncoin --> tails\n")
    expect(row(page, "confluent").locator(".badge")).to_have_text("no")
    expect(row(page, "program")).to_contain_text(re.compile("no.*coin"))
    expect(page.locator("#pairs")).to_contain_text("<- coin ->")
    expect(page.locator("#mode [value=program]")).to_be_disabled()

    page.click("#include")
    page.get_by_role("menuitem", name="boolean.trs").click()
    expect(page.locator("#source")).to_have_value(re.compile('^#include "boolean.trs"\ncoin'))
    expect(page.locator("#tree-function")).to_contain_text("not/1")


def test_no_edit_is_lost(lab, tmp_path):
    page, file = lab(), tmp_path / "peano.trs"
    page.fill("#source", "mine --> a\n")
    page.reload()
    expect(page.locator("#source")).to_have_value("mine --> a\n")
    assert all(key.startswith("nrw-lab/1/") for key in page.evaluate("Object.keys(localStorage)"))

    for name, start in (("berry", "//"), ("peano", "mine")):
        page.keyboard.press("Control+o")
        page.fill("#chooser-filter", name)
        page.keyboard.press("Enter")
        expect(page.locator("#file-name")).to_have_text(f"{name}.trs")
        assert page.input_value("#source").startswith(start)

    file.write_text("theirs --> b\n")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("dialog")).to_contain_text("peano.trs has changed on disk")
    assert file.read_text() == "theirs --> b\n"
    page.get_by_role("button", name="Overwrite").click()
    expect(page.locator("#file-state")).to_have_text("saved")
    assert file.read_text() == "mine --> a\n"


def test_a_new_program_in_each_language_reads_and_can_be_saved(lab, tmp_path):
    page = lab()
    for language in ("Prolog", "Curry", "ARI", "KiTES"):
        page.click("#new")
        page.get_by_role("menuitem", name=language).click()
        expect(page.locator("#format")).to_contain_text(f"{language} (detected)")
        expect(page.locator(".problem")).to_have_text(re.compile("2 (rules|clauses), no errors"))
    page.click("#save")
    page.get_by_role("textbox", name="File name").fill("mine.trs")
    page.keyboard.press("Enter")
    expect(page.locator("#file-state")).to_have_text("saved")
    assert (tmp_path / "mine.trs").read_text() == page.input_value("#source")


def test_no_two_nodes_of_a_tree_overlap(lab):
    page = lab(PEANO, tab="narrow")
    page.get_by_label("First strategy").select_option("standard")
    page.fill("#goal", "add(add(X, Y), add(Z, U)) =:= suc(suc(zero))")
    page.keyboard.press("Enter")
    expect(page.locator(".side .handle.closed").first).to_be_attached()
    page.keyboard.press("Escape")
    expect(page.locator("#narrow-stop")).to_be_disabled()
    boxes = page.locator(".side .node > rect").evaluate_all(
        "all => all.map(r => r.getBoundingClientRect()).map(b => [b.top, b.left, b.right])"
    )
    neighbours = [(a, b) for a, b in pairwise(sorted(boxes)) if a[0] == b[0]]
    assert len(neighbours) > 50
    assert all(left[2] < right[1] for left, right in neighbours)


def test_reduction_by_clicks_keys_and_strategy(lab):
    page = lab(tab="reduce")
    term, redexes = page.locator(".current .term"), page.locator(".current .redex")
    page.click("#reduce-start")
    expect(redexes).to_have_text(["add(suc(zero), add(zero, zero))", "add(zero, zero)"])
    redexes.nth(1).click()
    page.get_by_role("menuitem", name="add(zero, Y) --> Y").click()
    expect(term).to_have_text("add(suc(zero), zero)")
    expect(page.locator(".contracted")).to_have_text("add(zero, zero)")

    page.keyboard.press("Backspace")
    expect(redexes).to_have_count(2)
    for key in ("ArrowRight", "ArrowRight", "Enter", "Enter"):
        page.keyboard.press(key)
    expect(term).to_have_text("suc(add(zero, add(zero, zero)))")

    page.select_option("#mode", "nondeterministic-program")
    expect(redexes).to_have_text(["add(zero, add(zero, zero))"])

    page.select_option("#reduction-strategy", "leftmost-innermost", force=True)
    page.select_option("#mode", "program")
    page.click("#show-next")
    expect(page.locator(".current .next")).to_have_text("add(zero, zero)")
    page.click("#reduce-step")
    expect(term).to_have_text("suc(add(zero, zero))")
    page.click("#reduce-run")
    expect(page.locator("#reduce-status")).to_have_text("normal form 3 steps")
    assert copied(page, "#copy-term") == "suc(zero)"

    page.click("#to-coded")
    expect(page.locator("#coded-forms")).to_contain_text("f0(f1, X0) --> X0")
    expect(page.locator("#coded-forms")).to_contain_text("cons(fun(zero), ")


def test_two_strategies_side_by_side(lab):
    page = lab(OUTERMOST, tab="narrow")
    first, second = page.locator(".side").all()
    page.check("#side-by-side")
    page.get_by_label("First strategy").select_option("needed")
    page.get_by_label("Second strategy").select_option("outermost")
    page.click("#narrow-run")
    solution = "I = zero, J = zero, K = zero"
    expect(first.locator(".answers li")).to_have_text([solution])
    expect(first.locator(".verdict .badge")).to_have_text("complete")
    expect(first.locator(".missed")).to_contain_text("Missed none")
    expect(second.locator(".verdict")).to_contain_text("not known complete 0 answers")
    expect(second.locator(".missed li")).to_have_text([solution])

    first.locator(".node.answer").click()
    expect(page.locator("#derivation")).to_contain_text(solution)
    expect(page.locator("#derivation .term")).to_have_text(
        ["f(f(I, J), K) =:= zero", "f(zero, zero) =:= zero", "zero =:= zero"]
    )


def test_tree_grows_by_steps_and_folds_pans_and_zooms(lab):
    page = lab(tab="narrow")
    nodes, drawing = page.locator(".side .node"), page.locator(".side svg > g").first
    for count in (1, 2, 3):
        page.click("#narrow-step")
        expect(nodes).to_have_count(count)
        expect(page.locator("#narrow-stop")).to_be_disabled()
    page.locator(".side .handle").first.click()
    expect(nodes).to_have_count(1)
    expect(page.locator(".side .handle text")).to_have_text("+2")
    for key in ("Space", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#derivation h2")).to_contain_text("X = zero, Y = suc(zero)")

    def view():
        return [float(n) for n in re.findall(r"-?[\d.]+", drawing.get_attribute("transform"))]

    page.keyboard.press("+")
    x, y, scale = view()
    page.keyboard.press("+")
    assert view()[2] == pytest.approx(scale * 1.25)
    page.keyboard.press("-")
    box = page.locator(".side svg").first.bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + 45, box["y"] + 35)
    page.mouse.up()
    assert view() == pytest.approx([x + 40, y + 30, scale], abs=1)


def test_endless_runs_are_folded_and_stop(lab):
    page = lab(PEANO + "grow(X) --> suc(grow(X))\nloop(X) --> loop(X)\n", tab="narrow")
    page.fill("#goal", "loop(X) =:= zero")
    page.keyboard.press("Enter")
    expect(page.locator(".side .handle.closed")).to_be_attached()
    assert page.locator(".side .node").count() < 200

    # The search is still running while the editor and another run are in use.
    page.click("#tab-reduce")
    page.fill("#term", "grow(zero)")
    page.select_option("#mode", "program")
    page.click("#reduce-run")
    expect(page.locator(".current .fold")).to_be_visible()
    page.click("#reduce-stop")
    expect(page.locator("#reduce-status")).to_contain_text("stopped")
    page.locator(".current .fold").click()
    expect(page.locator(".current .term")).to_contain_text("suc(" * 300)

    page.keyboard.press("Alt+3")
    expect(page.locator(".verdict .badge")).to_have_text("running")
    page.keyboard.press("Escape")
    expect(page.locator(".verdict .badge")).to_have_text("stopped")
    page.fill("#goal", "add(X, zero) =:= zero")
    page.keyboard.press("Enter")
    expect(page.locator(".answers li")).to_have_text(["X = zero"])


def test_names_stay_text(lab):
    name = '"<img src=x><b id=made>"'
    page = lab(f"// try: {name}(X) =:= a\n{name}(a) --> a\n#instance {name}(a)\n", "<i>.trs")
    expect(page.locator("#definitional-tree")).to_contain_text(name)
    page.click("#tab-reduce")
    page.click("#reduce-start")
    page.locator(".redex").click()
    expect(page.get_by_role("menuitem")).to_contain_text(name)
    page.keyboard.press("Escape")
    page.click("#tab-narrow")
    page.click("#narrow-run")
    page.locator(".answers button").click()
    expect(page.locator("#derivation")).to_contain_text(name)
    assert page.locator("#made, main img, main i").count() == 0


@pytest.mark.parametrize(
    ("name", "text", "answer", "remark"),
    [
        ("a.pl", "% try: p(X)\np(X) :- X is 6 * 7, write(hi).\n", "X = 42", "Prolog clauses"),
        ("a.curry", "-- try: double 21\ndouble x = x + x\n", "42", "Curry program"),
    ],
)
def test_prolog_and_curry(lab, name, text, answer, remark):
    page = lab(text, name)
    expect(page.locator("#properties-note")).to_contain_text(remark)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".answers li")).to_have_text([answer])
    expect(page.locator(".output").first).to_have_text("hi" if "write" in text else "")
