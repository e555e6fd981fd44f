"""The page, as a browser shows it."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from html import unescape
from pathlib import Path

import pytest
from harness import TREE, call, generate, refusal, run, write

FIGURES = {"eigenvalue", "trajectories", "shapes", "dendrogram", "map", "delta"}

# Added to a copy of the page: it clicks two headings, and reports what the browser has made.
PROBE = """<script>
const column = i => [...document.querySelectorAll('#top-nodes tbody tr')].map(row => row.cells[i].textContent);
const headings = document.querySelectorAll('#top-nodes th button');
const found = {names: column(0), scripts: document.scripts.length, images: document.images.length,
  title: document.title, requests: performance.getEntriesByType('resource').length,
  cards: document.querySelectorAll('.card').length,
  drawn: [...document.querySelectorAll('figure')].filter(f => f.firstChild.getBBox().width > 300).map(f => f.id)};
headings[3].click(); found.rising = column(3).map(Number);
headings[3].click(); found.falling = column(3).map(Number);
document.body.textContent = 'FOUND' + JSON.stringify(found) + 'FOUND';
</script>"""


def in_browser(page):
    if not shutil.which("chromium"):
        pytest.skip("Chromium is not installed")
    copy = write("probed.html", page.read_text() + PROBE).resolve()
    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    browser = [
        "chromium",
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--user-data-dir=profile",
        *offline,
    ]
    dom = subprocess.run(
        [*browser, "--dump-dom", copy.as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    return json.loads(unescape(dom.split("FOUND")[1]))


def check_figures(folder, expected):
    assert {path.stem for path in Path(folder).glob("*.svg")} == expected
    for path in Path(folder).glob("*.svg"):
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert not re.search(r"nan|inf\b", path.read_text())


def test_page_in_a_browser_with_hostile_names():
    names = [
        "<script>document.title='run'</script>",
        "<img src=x onerror=alert(1)>",
        "</title></svg>&amp;",
        "a",
        "b",
    ]
    graph = write(
        "<b>.tsv",
        "".join(f"{names[a]}\t{names[b]}\n" for a, b in [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)]),
    )
    result = run(graph, "--perturb", names[0], "-k", 3)
    call(
        "kt-report",
        "--graph",
        graph,
        "--baseline",
        run(graph).path,
        "--svg",
        "figures",
        result.path,
    )
    check_figures("figures", FIGURES | {"network", "response"})
    found = in_browser(result.path / "report.html")
    assert sorted(found["names"]) == sorted(names) and found["title"] == "kt: <b>.tsv"
    assert (found["scripts"], found["images"], found["requests"], found["cards"]) == (2, 0, 0, 3)
    assert set(found["drawn"]) == FIGURES | {"network", "response"}
    assert found["rising"] == [1, 2, 2, 2, 3] and found["falling"] == [3, 2, 2, 2, 1]


def test_cards_tell_the_truth():
    result = run(TREE, "-k", 4)
    call("kt-report", "--graph", TREE, "--size", "centrality", result.path)
    page = (result.path / "report.html").read_text()
    leaves = re.search(r"Cluster 1</h3>.*?</article>", page, re.S)[0]
    assert (
        "16 nodes, 51.6%" in leaves and "Median degree<dd>1<" in leaves and "Oscillates" in leaves
    )
    assert "area: eigenvector centrality" in page and "not the eigenvector centrality" in page
    assert "is this the graph that was run" in refusal(
        "kt-report", "--graph", write("other", "x y\n"), result.path
    )
    call("kt-cluster", "-k", 2, result.path)
    assert not (result.path / "report.html").exists()


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("pa -n 6000", "-k 300"),
        ("cycle -n 9", ""),
        ("tree -n 2 --directed", "--max-iter 1"),
        ("er -n 500 --directed --weights -1,1", "--direction both"),
        ("pa -n 400", "--tol 0 --max-iter 900 -k 400 --metric euclidean --log"),
        ("pa -n 700", "--no-cluster"),
    ],
)
def test_odd_results(recipe, options):
    graph = generate(recipe)
    result = run(graph, *options.split())
    call(
        "kt-report",
        "--graph",
        graph,
        "--svg",
        "figures",
        "--baseline",
        result.path,
        "-o",
        "page.html",
        result.path,
    )
    absent = (
        {"network"}
        if result.run["nodes"] > 5000
        else {"dendrogram", "map"}
        if "no-cluster" in options
        else set()
    )
    check_figures("figures", (FIGURES | {"network", "response"}) - absent)
    assert Path("page.html").stat().st_size < 5e6


def test_four_panels():
    call("kt-compare", "-k", 4, "--svg", "four.svg", TREE)
    assert len(ElementTree.parse("four.svg").findall(".//{*}circle")) == 4 * 31
