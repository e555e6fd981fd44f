"""What the page of a result says, against networkx, SciPy and NumPy."""

import re
import shutil
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.cluster.hierarchy
import scipy.io
import scipy.spatial.distance
import scipy.stats
from harness import ROOT, TREE, Result, call, data, generate, recluster, refusal, run, table, write
from pages import Page, plain, report

OF_TRAJECTORIES = {"eigenvalue", "trajectories", "shapes", "delta"}
OF_CLUSTERS = {"heatmap", "links", "map", "dendrogram"}
OF_RESPONSE = {"response", "changes"}
NUMBER = r"([\d.,e+-]*\d)"


def number(text):
    return float(text.replace(",", ""))


def about(value):
    """To the two or three digits of the page."""
    return pytest.approx(value, rel=0.051, abs=1e-12)


def random_graph(seed, directed):
    """With hubs, leaves, several cores, loops, a stray pair and, if directed, edges both ways."""
    random = np.random.default_rng(seed)
    weights = 1 / np.arange(1, 241)
    ends = random.choice(240, (700, 2), p=weights / weights.sum())
    ends[:300, 1] = random.integers(240, size=300)
    graph = (nx.DiGraph if directed else nx.Graph)([(f"n{a}", f"n{b}") for a, b in ends])
    graph.add_edge("x", "y")
    return graph, write("graph.tsv", "".join(f"{a}\t{b}\n" for a, b in graph.edges))


def simple(graph):
    graph = nx.Graph(graph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def members_of(result):
    return [list(group.node) for _, group in result.nodes.groupby("cluster")]


def traits_of(graph, result):
    under = simple(graph)
    inwards = graph.pred if graph.is_directed() else graph.adj
    return {
        "edges out|edges \\(": {node: len(graph[node]) for node in graph},
        "edges in": {node: len(inwards[node]) for node in graph},
        "neighbours of": nx.average_neighbor_degree(under),
        "core number": nx.core_number(under),
        "layer": nx.onion_layers(under.subgraph(node for node in under if under[node])),
        "δ": dict(zip(result.nodes.node, result.nodes.delta, strict=True)),
    }


def check_degrees(card, name, degrees):
    found = re.search(rf"(?:[.]|\d) {name} (?:median {NUMBER}, from {NUMBER} to )?{NUMBER}", card)
    said = [number(text or found[3]) for text in found.groups()]
    assert said == [np.median(degrees), min(degrees), max(degrees)], card


def check_neighbours(card, under, members, hub):
    degrees = np.array([under.degree(other) for node in members for other in under[node]])
    shares = {"hubs": 100 * np.mean(degrees >= hub), "leaves": 100 * np.mean(degrees == 1)}
    sentence = re.search(r"neighbours are (.*?)\.( |$)", card)[1]
    said = {kind: number(share) for share, kind in re.findall(rf"{NUMBER}% (\w+)", sentence)}
    said |= {kind: number(share) for kind, share in re.findall(rf"(\w+) \({NUMBER}%", sentence)}
    said |= dict.fromkeys(re.findall(r"all (\w+)", sentence), 100)
    said |= dict.fromkeys(re.findall(r"(?:neither|nor) (\w+)", sentence), 0)
    assert said and said == {kind: about(shares[kind]) for kind in said}, card


def check_partner(card, verb, ends, cluster_of, own):
    found = re.search(
        rf"{verb}[^;]*?; (all|[\d.]+)[^;]*? (?:within the cluster|cluster (\d+))", card
    )
    counts = np.bincount([cluster_of[node] for node in ends])
    partner = int(found[2] or own)
    assert counts[partner] == counts.max(), card
    assert number(found[1].replace("all", "100")) == about(100 * counts.max() / len(ends)), card


@pytest.mark.parametrize(
    ("seed", "directed", "options"),
    [(1, True, "--preset roles -k 7"), (2, False, "-k 6"), (3, True, "--direction in -k 9")],
)
def test_cards_tell_the_truth(seed, directed, options):
    graph, path = random_graph(seed, directed)
    result = run(path, "--directed" if directed else "--undirected", *options.split())
    page, under, traits = report(result), simple(graph), traits_of(graph, result)
    cluster_of = dict(zip(result.nodes.node, result.nodes.cluster, strict=True))
    degrees = sorted((degree for _, degree in under.degree if degree), reverse=True)
    hub = max(degrees[-(-len(degrees) // 100) - 1], int(np.ceil(3 * np.mean(degrees))))
    assert f"a hub here has {hub} or more" in plain(page.html)
    points = result["points"][result["point_of"]]
    means = [points[result.nodes.cluster == c].mean(axis=0) for c in result.clusters.cluster]
    gaps = scipy.spatial.distance.squareform(scipy.spatial.distance.pdist(means))
    np.fill_diagonal(gaps, np.inf)

    groups, contrasts = members_of(result), 0
    for own, (card, members) in enumerate(zip(page.cards(), groups, strict=True), 1):
        assert f"Cluster {own} {len(members)} node" in card
        targets = [other for node in members for other in graph[node]]
        check_degrees(
            card, "Out-degree" if directed else "Degree", [len(graph[n]) for n in members]
        )
        if directed:
            check_degrees(card, "In-degree", [graph.in_degree(node) for node in members])
            sources = [other for node in members for other in graph.pred[node]]
            for verb, ends in [("send", targets), ("receive", sources)]:
                if ends:
                    check_partner(card, verb, ends, cluster_of, own)
        else:
            loops = [node for node in members if node in graph[node]]
            check_partner(card, " ha(?:s|ve) ", targets + loops, cluster_of, own)
        check_neighbours(card, under, members, hub)
        cores = traits["core number"]
        depth = f"core number {np.median([cores[n] for n in members]):g} of {max(cores.values())}."
        assert depth in card

        other = gaps[own - 1].argmin()
        assert f"Most like cluster {other + 1}," in card
        if found := re.search(rf"but with (.*\()median {NUMBER} against {NUMBER}", card):
            trait = next(values for words, values in traits.items() if re.search(words, found[1]))
            medians = [np.median([trait[n] for n in group]) for group in (members, groups[other])]
            assert [number(found[2]), number(found[3])] == [about(m) for m in medians]
            assert bool(re.search("more|higher|further in", found[1])) == (medians[0] > medians[1])
            contrasts += 1
        listed = re.findall(r"\b(?:n\d+|x|y)\b", card.split("Member")[1])
        whole = {n: len(graph[n]) + (graph.in_degree(n) if directed else 0) for n in members}
        assert listed == sorted(members, key=lambda node: -whole[node])[:16]
    assert contrasts > 2
    assert {node["name"]: node["core"] for node in page.nodes.values()} == cores


def test_the_tree_in_words():
    result = run(TREE, "-k", 4, "--stability", 2, "--drop", 0.1)
    page = report(result, "--graph", TREE, "--size", "centrality")
    leaves, parents = page.cards()[:2]
    assert "16 nodes, 52% Degree 1, leaves" in leaves and "at the rim: layer 1 of 5" in leaves
    assert "neighbours are mostly leaves (67%)" in parents and "layer 2 of 5" in parents
    for card, overlap in zip(page.cards(), result.clusters.stability, strict=True):
        verdict = "holds" if overlap > 0.75 else "is doubtful" if overlap > 0.5 else "dissolves"
        assert f"{verdict} when a few edges are dropped (overlap {overlap:.2f})" in card
    assert page.sections[0] == "Roles"
    assert page.html.index("not the eigenvector centrality") < page.html.index("<h2>")
    assert "area: eigenvector centrality" in page.html
    other = write("other", "x y\n")
    assert "is this the graph that was run" in refusal("kt-report", "--graph", other, result.path)
    call("kt-report", result.path)
    call("kt-cluster", "-k", 2, result.path)
    assert not (result.path / "report.html").exists()


def test_the_main_partner_may_be_a_cluster_without_a_card():
    graph, path = random_graph(6, True)
    result = run(path, "--directed", "--direction", "both", "-k", 150)
    cluster_of = dict(zip(result.nodes.node, result.nodes.cluster, strict=True))
    cards = report(result).cards()
    for own, (card, members) in enumerate(zip(cards, members_of(result), strict=False), 1):
        sources = [other for node in members for other in graph.pred[node]]
        if sources and "and receive" not in card:
            check_partner(card, "receive", sources, cluster_of, own)
    assert max(map(int, re.findall(r"come from cluster (\d+)", " ".join(cards)))) > 48


def test_a_node_without_edges_moves_no_rim():
    page = report(run(TREE, "-k", 5, "--knockout", 31))
    assert "at the rim: layer 1 of 5" in page.cards()[0]


def test_the_map_says_what_its_axes_are():
    graph = generate("pa -n 60")
    result = run(graph, "--max-iter", 9)
    points = result["points"][result["point_of"]]
    share = points.var(axis=0)[0] / points.var(axis=0).sum()
    assert f"first principal axis ({share:.0%} of variance)" in report(result).html
    assert "first principal" not in report(run(graph, "--tol", 0, "--max-iter", 1200)).html


def test_figures_of_an_earlier_report_are_named():
    result = run(TREE, "--stability", 1)
    assert "warning" not in report(result, "--svg", "figures").log
    assert (
        "stability.svg is of an earlier"
        in report(recluster(result, "-k", 2), "--svg", "figures").log
    )


def test_a_regulator_among_sinks_is_not_called_one():
    genes = data("bio/trrust_rawdata.human.tsv")
    page = report(run(genes, "--directed", "--direction", "in"))
    nodes = {node["name"]: node for node in page.nodes.values()}
    assert (nodes["MYC"]["out"], nodes["CDKN1A"]["in"]) == (100, 115)
    assert "Mixed (" in page.cards()[nodes["MYC"]["cluster"] - 1]


def links_of(page):
    titles = (title.text for title in page.figure("links").findall(".//{*}title"))
    cells = (re.match(rf"(\S+) \w+ (\S+): {NUMBER} edges?, {NUMBER}", title) for title in titles)
    return {(cell[1], cell[2]): (number(cell[3]), number(cell[4])) for cell in cells}


def check_links(page, graph, result):
    found = links_of(page)
    labels = result.nodes.cluster.astype(str)
    group = dict(
        zip(result.nodes.node, labels.where(labels.isin({a for a, _ in found}), "…"), strict=True)
    )
    pairs = [(group[a], group[b]) for a, b in graph.edges]
    if not graph.is_directed():
        pairs += [(b, a) for a, b in pairs]
    assert len(found) == len(set(group.values())) ** 2
    for (a, b), (edges, expected) in found.items():
        ends = 2 if a == b and not graph.is_directed() else 1
        sent, received = sum(x == a for x, _ in pairs), sum(y == b for _, y in pairs)
        assert edges == pairs.count((a, b)) / ends
        assert expected == pytest.approx(sent * received / len(pairs) / ends, rel=0.006)


@pytest.mark.parametrize("directed", [True, False])
def test_links_need_no_graph_for_any_cut(directed):
    graph, path = random_graph(4, directed)
    result = run(path, "--directed" if directed else "--undirected", "--no-cluster")
    path.unlink()
    names = result["names"]
    stored = zip(
        np.repeat(names, result["edge_counts"]), names[result["edge_targets"]], strict=True
    )
    assert result.run["edges"] == graph.number_of_edges()
    assert nx.utils.edges_equal(type(graph)(list(stored)).edges, graph.edges)
    for options in ("-k 3", "-k 60 --linkage ward --refine"):
        result = recluster(result, *options.split())
        check_links(report(result), graph, result)


def test_edges_that_fill_several_chunks():
    path = generate("er -n 60000 -m 10")
    result = run(path, "--no-cluster", "--max-iter", 1)
    sources, targets = np.repeat(np.arange(60000), result["edge_counts"]), result["edge_targets"]
    half = scipy.sparse.coo_array((np.ones(len(targets)), (sources, targets)), (60000, 60000))
    assert (
        len(targets) > 2**19 and (half + half.T != scipy.io.mmread(path, spmatrix=False)).nnz == 0
    )


def test_an_older_result_takes_its_edges_from_the_graph():
    result = Result(shutil.copytree(ROOT / "tests/stored/format-1", "r"))
    page = report(result)
    assert "links" not in page.figures and "stored without its edges" in page.html
    path = ROOT / "tests/stored/graph.tsv"
    lines = [line.split()[:2] for line in path.read_text().splitlines()]
    graph = nx.Graph([line for line in lines if line[0] in set(result.nodes.node)])
    check_links(report(result, "--graph", path), graph, result)
    page = report(result, "--graph", write("other", "a b\nb c\n"))
    assert "links" not in page.figures and "has other nodes or edges" in page.log


def decoded(trajectory):
    low, high, digits = trajectory
    return (
        low + (high - low) * np.array([int(pair, 36) for pair in re.findall("..", digits)]) / 1295
    )


@pytest.mark.parametrize("metric", ["correlation", "cosine", "euclidean"])
def test_search_holds_trajectories_and_nearest_nodes(metric):
    result = run(random_graph(5, False)[1], "--metric", metric, "--max-iter", 12)
    page, rows = report(result), result["trajectories"]
    distances = scipy.spatial.distance.cdist(rows, rows, metric)
    np.fill_diagonal(distances, np.inf)
    shown = {
        "correlation": scipy.stats.zscore(rows, axis=1),
        "cosine": rows / np.linalg.norm(rows, axis=1, keepdims=True),
        "euclidean": rows,
    }[metric]
    assert len(page.details) == len(rows) and 'id="extent"' not in page.html
    for node, (trajectory, twins, *nearest) in page.details.items():
        assert page.nodes[node]["name"] == result.nodes.node[node]
        assert page.nodes[node]["cluster"] == result.nodes.cluster[node]
        np.testing.assert_allclose(
            decoded(trajectory), shown[node], atol=np.ptp(shown[node]) / 1000
        )
        assert twins == np.sum(result["point_of"] == result["point_of"][node]) - 1
        others, said = zip(*nearest, strict=True)
        for expected in (distances[node, list(others)], np.sort(distances[node])[:5]):
            np.testing.assert_allclose(said, expected, rtol=0.006, atol=1e-11)
    for figure in ("shapes", "heatmap"):
        words = re.findall("correlation|cosine|euclidean", page.caption(figure).lower())
        assert words == [metric]


def test_heat_map_is_in_the_order_of_the_tree():
    result = run(ROOT / "datasets/pa50.mtx", "--max-iter", 5, "-k", 5)
    figure = report(result).figure("heatmap")
    order = scipy.cluster.hierarchy.leaves_list(result["linkage"])
    assert [int(g.get("data-node")) for g in figure.findall(".//*[@data-node]")] == list(order)
    levels = np.full((50, 6), -1)
    for level, path in enumerate(figure.findall(".//*[@id='heat-cells']//{*}path")):
        for left, row, length in np.array(re.findall(r"\d+", path.get("d")), int).reshape(-1, 3):
            levels[row, round(left / 166.5) : round((left + length) / 166.5)] = level
    scores = scipy.stats.zscore(result["trajectories"], axis=1)[order]
    assert levels.min() >= 0 and np.corrcoef(levels.ravel(), scores.ravel())[0, 1] > 0.999


def circles_of(figure, *attributes):
    circles = figure.findall(".//{*}circle")
    return np.array([[float(circle.get(name)) for name in attributes] for circle in circles])


def test_a_large_cluster_looks_large():
    sinks = "".join(f"{i % 140} {140 + i}\n" for i in range(860))
    senders = "".join(f"{a} {b}\n" for a, b in nx.gnm_random_graph(140, 500, 1, True).edges)
    result = run(write("graph", sinks + senders), "--directed")
    cluster, radius = circles_of(report(result).figure("map"), "data-cluster", "r").T
    share = result.clusters["size"][0] / 1000
    assert share >= 0.86
    assert radius[cluster == 1].max() ** 2 / np.sum(radius**2) == pytest.approx(share, abs=0.03)


def test_stray_components_leave_the_main_one_its_room():
    graph = nx.disjoint_union_all([nx.barabasi_albert_graph(400, 2, 1), *[nx.path_graph(3)] * 40])
    result = run(write("graph", "".join(f"{a} {b}\n" for a, b in graph.edges)))
    node, x, y = circles_of(report(result).figure("network"), "data-node", "cx", "cy").T
    main = node < 400
    assert np.ptp(x[main]) > 600 and np.ptp(y[main]) > 600 and x[~main].min() > x[main].max()
    assert len(set(zip(x[~main], y[~main], strict=True))) == 120


def test_early_steps_get_the_room_only_if_most_happens_there():
    settling = report(run(generate("er -n 300 -m 6"), "--tol", 0)).data["places"]
    swinging = report(run(TREE, "--tol", 0, "--perturb", 1)).data["places"]
    assert settling[10] > 0.5 and swinging[10] < 0.15


def test_response_comes_first():
    graph = write("graph", "tf a\ntf b\nu b\nu v\nv u\nv tf\n")
    options = ["--directed", "--direction", "in"]
    page = report(run(graph, *options, "--knockout", "tf"), "--baseline", run(graph, *options).path)
    assert page.sections[:2] == ["Response", "Roles"]
    assert "Lost all edges in (2): tf, a." in plain(page.html)
    base = run(graph, *options)
    assert "No node changed" in report(base, "--baseline", base.path).html
    assert (
        "differ in their direction"
        in report(run(graph, "--directed"), "--baseline", base.path).html
    )


def check_figures(folder, expected):
    assert {path.stem for path in Path(folder).glob("*.svg")} == expected
    for path in Path(folder).glob("*.svg"):
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert not re.search(r"nan|inf\b", path.read_text())


@pytest.mark.parametrize(
    ("recipe", "options", "figures"),
    [
        ("pa -n 6000", "-k 300", OF_CLUSTERS),
        ("cycle -n 9", "--null 2", OF_CLUSTERS | {"network", "chance"}),
        ("tree -n 2 --directed", "--max-iter 1", OF_CLUSTERS | {"network"}),
        ("pa -n 90", "--preset features --stability 1", OF_CLUSTERS | {"network", "stability"}),
        ("er -n 500 --directed --weights -1,1", "--direction both", OF_CLUSTERS | {"network"}),
        (
            "pa -n 400",
            "--tol 0 --max-iter 900 -k 400 --metric euclidean --log",
            OF_CLUSTERS | {"network"},
        ),
        ("pa -n 700", "--no-cluster", {"network"}),
    ],
)
def test_odd_results(recipe, options, figures):
    result = run(generate(recipe), *options.split())
    page = report(result, "--svg", "figures", "--baseline", result.path)
    check_figures("figures", OF_TRAJECTORIES | OF_RESPONSE | figures)
    assert not re.search(r"\b(nan|inf)\b", page.html.split("<main>")[1].split("<script")[0])


def test_a_graph_of_one_node():
    report(run(write("graph", "a a\n")), "--svg", "figures")
    check_figures("figures", OF_TRAJECTORIES | OF_CLUSTERS | {"network"})


@pytest.mark.slow
def test_the_fullest_page_stays_under_five_megabytes():
    """The most that is drawn, of noise, under names that take most room once they are escaped."""
    random = np.random.default_rng(1)
    ends = {tuple(pair) for pair in random.integers(5000, size=(100000, 2))}
    name = "'&" * 40 + "{}"
    lines = (f"{name.format(a)}\t{name.format(b)}\t{random.normal()}\n" for a, b in ends)
    options = "--directed --direction both -k 60 --linkage ward --null 1 --stability 1"
    result = run(write("graph.tsv", "".join(lines)), *options.split())
    page = report(result, "--baseline", result.path)
    assert "network" in page.figures and 4.5e6 < page.path.stat().st_size < 5e6
    assert f"trajectories of {len(page.details):,} of the 5,000 nodes" in page.html
    assert len(page.details) > 100


def test_the_page_of_a_screen():
    graph = generate("er -n 300 --directed --weights -1,1")
    options = ["--sets", write("sets", "both 1 2\n"), "--nodes", ",".join(map(str, range(1, 200)))]
    outputs = ["--effects", "effects.tsv", "--top", 12, "--report", "page.html"]
    ranked = table(call("kt-screen", *options, *outputs, graph).stdout)
    page, effects = Page("page.html"), table("effects.tsv")
    assert [node["name"] for node in page.nodes.values()] == list(ranked.node)
    for rank, node in page.nodes.items():
        own = effects[effects.perturbed == node["name"]]
        assert node["influence"] == pytest.approx(ranked.influence[rank], rel=1e-4)
        assert [name for name, _ in page.details[rank]] == list(own.node)
        np.testing.assert_allclose(
            [value for _, value in page.details[rank]], own.effect, rtol=1e-4
        )
    spearman = ranked.influence.corr(ranked.degree, method="spearman")
    assert f"is {spearman:.2f} (Spearman)" in page.caption("by-degree")
    for clash in (["-o", "same"], ["--effects", "same"]):
        assert "same" in refusal("kt-screen", *clash, "--report", "same", graph)
    assert str(graph) in refusal("kt-screen", "--report", graph, graph)


def test_four_panels():
    call("kt-compare", "-k", 4, "--svg", "four.svg", TREE)
    assert len(ElementTree.parse("four.svg").findall(".//{*}circle")) == 4 * 31
