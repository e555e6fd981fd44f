"""The pages as a browser shows them, with real keys and clicks."""

import shlex

import pytest
from harness import TREE, call, generate, run, write
from pages import PHONE, TABLET, WIDE, Browser, Page, report
from selenium.webdriver.common.keys import Keys

HOSTILE = [
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=alert(1)>",
    "</title></svg>&amp;",
    "<!--<script>",
    "__proto__",
    "it's $(a), \\u0041 `b`",
    "W" * 300,
    "遺伝子\u2028é",
]

# What is wrong with the text that shows in the figures: too small, cut off, or over other text.
FAULTS_OF_TEXT = """
const faults = [];
for (const svg of document.querySelectorAll('figure > svg, #found svg')) {
  const frame = svg.getBoundingClientRect();
  if (!frame.width) continue;
  const texts = [...svg.querySelectorAll('text')].filter(text => !text.closest('[aria-hidden]'));
  const boxes = texts.map(text => text.getBoundingClientRect());
  const complain = (...words) => faults.push([svg.parentNode.id, ...words].join(' '));
  boxes.forEach((a, i) => {
    const words = texts[i].textContent;
    if (parseFloat(getComputedStyle(texts[i]).fontSize) * svg.getScreenCTM().a < 11) complain('small', words);
    if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2)
      complain('cut off', words);
    boxes.slice(0, i).forEach((b, j) => {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > 1 && down > 2.5) complain(words, 'covers', texts[j].textContent);
    });
  });
}
if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
return faults;
"""


@pytest.fixture(scope="module")
def browser():
    browser = Browser()
    yield browser
    browser.driver.quit()


def hostile_graph():
    pairs = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (7, 2), (1, 5)]
    return write("<b>.tsv", "".join(f"{HOSTILE[a]}\t{HOSTILE[b]}\n" for a, b in pairs))


def check_nothing_ran(browser):
    state = "return [document.title, document.scripts.length, document.images.length]"
    assert browser.driver.execute_script(state) == ["kt: <b>.tsv", 2, 0]
    assert browser.driver.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.errors() == []


def check_text(browser):
    for width in (WIDE, TABLET, PHONE):
        browser.resize(width)
        assert browser.driver.execute_script(FAULTS_OF_TEXT) == [], width


def test_hostile_names_stay_text(browser):
    graph = hostile_graph()
    result = run(graph, "--perturb", HOSTILE[0], "-k", 3, "--null", 3, "--stability", 2)
    browser.open(report(result, "--graph", graph, "--baseline", run(graph).path))
    for name, cluster in zip(result["names"], result.nodes.cluster, strict=True):
        browser.type(name)
        assert browser.each("#found summary") == [name if len(name) <= 80 else name[:80] + "…"]
        assert f"Cluster {cluster}" in browser.one("#found").text
    browser.type("<")
    assert sorted(browser.each("#matches button")) == sorted(HOSTILE[:4])
    check_nothing_ran(browser)
    check_text(browser)


def test_search_marks_a_node_in_the_figures(browser):
    result = run(TREE, "-k", 4)
    browser.open(report(result))
    browser.type("4")
    found = browser.one("#found").text
    assert "Cluster 3" in found and f"{result.nodes.delta[3]:.4g}" in found
    assert "3 other nodes have the same trajectory" in found
    assert browser.each("#found td:first-child")[:3] == ["5", "6", "7"]
    marked = browser.each("figure > svg:first-child .marks .chosen", "e.closest('figure').id")
    assert marked == ["heatmap", "map", "network", "shapes", "delta"]

    def middle(selector):
        box = browser.each(selector, "e.getBoundingClientRect().toJSON()")[0]
        return pytest.approx([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2], abs=1.5)

    assert middle("#network .chosen").expected == middle("#network circle[data-node='3']")
    assert middle("#network .similar").expected == middle("#network circle[data-node='4']")
    assert middle("#map .chosen").expected == middle("#map circle[data-cluster='3']")
    assert middle("#shapes .chosen").expected == middle(
        "#shapes [data-cluster='3'] path:last-of-type"
    )
    row = middle("#heatmap [data-node='3']").expected[1]
    assert middle("#heatmap .chosen").expected[1] == pytest.approx(row, abs=1.5)

    browser.click("#found td button")
    assert browser.each("#found summary") == ["5"]
    browser.click("#network circle[data-node='0']")
    assert browser.each("#found summary") == ["1"]
    browser.type("40" + Keys.ENTER)
    assert "No node has that name" in browser.one("#matches").text
    assert not browser.one("#found").is_displayed() and not browser.each(".marks *")
    browser.type("3" + Keys.ARROW_DOWN + Keys.ENTER)
    assert browser.each("#found summary") == ["30"]
    assert browser.errors() == []


def test_a_click_marks_a_cluster_everywhere(browser):
    browser.open(report(run(generate("pa -n 120"), "--preset", "roles", "-k", 4, "--stability", 2)))
    figures = {
        "heatmap",
        "map",
        "links",
        "network",
        "shapes",
        "trajectories",
        "dendrogram",
        "stability",
    }
    for cluster, selector in enumerate(
        [".card h3 button", ".shares [data-cluster='2']", "#stability [data-cluster='3'] rect"], 1
    ):
        browser.click(selector)
        assert set(browser.each("figure .marked", "e.closest('figure').id")) == figures
        assert browser.each(".card.marked h3 button") == [f"Cluster {cluster}"]
        seen = browser.each("#network circle", "[e.dataset.cluster, getComputedStyle(e).opacity]")
        assert {own for own, opacity in seen if opacity == "1"} == {str(cluster)}
    browser.click("#unmark")
    assert not browser.each(".dim, .marked")

    size = int(browser.one(".card").get_attribute("data-size"))
    browser.click(".card .more")
    assert len(browser.each(".card[data-cluster='1'] .members button")) == size > 16
    for reverse in (False, True):
        browser.click("#top-nodes th:nth-child(4) button")
        degrees = browser.each("#top-nodes td:nth-child(4)", "Number(e.textContent)")
        assert degrees == sorted(degrees, reverse=reverse) and len(set(degrees)) > 3


def test_a_large_graph_gives_the_command_for_the_rest(browser):
    odd = "-it's, $HOME"
    chain = "".join(f"n{i // 3}\tn{i}\n" for i in range(1, 17000))
    result = run(write("graph.tsv", chain + f"n5666\t{odd}\n"), "--max-iter", 4, "-k", 2)
    call("kt-report", result.path)
    browser.open(Page(result.path / "report.html"))
    assert "trajectories of 5,000 of the 17,001 nodes" in browser.one("#extent").text
    browser.type(odd + Keys.ENTER)
    assert not browser.one("#found").is_displayed()
    call(*shlex.split(browser.one("#matches code").text))
    browser.open(Page(result.path / "report.html"))
    browser.type(odd)
    assert browser.each("#found td:first-child")[0].startswith("n")


def test_figures_show_without_script(browser):
    page = report(run(TREE, "-k", 4))
    for width in (WIDE, PHONE):
        browser.open(page, width, script=False)
        shown = browser.each("figure > svg", "e.getBBox().width > 300 && e.parentNode.id")
        assert [name for name in shown if name] == page.figures
        assert not browser.one("#search").is_displayed()


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("tree -n 31", "-k 4"),
        ("pa -n 900", "-k 60 --tol 0 --max-iter 300 --null 2"),
        ("er -n 200 --directed", "--preset features -k 12 --stability 1"),
        ("er -n 200 --directed --weights -1e9,1e9", "--direction both --metric cosine"),
    ],
)
def test_text_is_legible_and_apart(browser, recipe, options):
    graph = generate(recipe)
    result = run(graph, *options.split())
    browser.open(report(result, "--baseline", run(graph, *options.split(), "--perturb", 1).path))
    browser.type("1" + Keys.ENTER)
    check_text(browser)


def test_the_page_of_a_screen(browser):
    call("kt-screen", "--directed", "--report", "page.html", hostile_graph())
    page = Page("page.html")
    browser.open(page)
    for rank in (0, 1):
        browser.type(page.nodes[rank]["name"])
        assert f"{rank + 1} of 8" in browser.one("#found").text
        assert browser.each("#found td:first-child") == [name for name, _ in page.details[rank]]
        assert len(browser.each("#by-degree .marks .chosen")) == 2
    check_nothing_ran(browser)
    check_text(browser)
