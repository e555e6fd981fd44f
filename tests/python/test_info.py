"""kt-info, against networkx and against the run whose cost it estimates."""

import json
import os
import statistics
from pathlib import Path

import networkx as nx
import pytest
from harness import SANITIZED, TREE, call, content_of, generate, refusal, run, write


def facts(*arguments):
    return json.loads(call("kt-info", "--json", *arguments).stdout)


def summary(degrees):
    values = [degree for _, degree in degrees]
    return {
        "min": min(values),
        "median": statistics.median(values),
        "mean": pytest.approx(statistics.mean(values)),
        "max": max(values),
        "max_node": str(values.index(max(values)) + 1),
        "zeros": values.count(0),
    }


def sizes(components):
    counts = [len(component) for component in components]
    return {"count": len(counts), "largest": max(counts)}


@pytest.mark.parametrize("seed", range(12))
def test_facts_of_random_graphs(seed):
    graph = nx.gnm_random_graph(60 + seed, 15 * seed + 20, seed, directed=seed % 3 > 0)
    graph.add_edge(5, 5)
    size = len(graph)
    symmetry = "general" if graph.is_directed() else "symmetric"
    lines = [f"{a + 1} {b + 1} {a - b + 0.5}\n" for a, b in graph.edges]
    banner = f"%%MatrixMarket matrix coordinate real {symmetry}\n{size} {size} {len(lines)}\n"
    found, arcs = facts(write("g", banner + "".join(lines))), graph.to_directed()
    weights = [a - b + 0.5 for a, b in graph.edges]
    assert (found["nodes"], found["edges"], found["entries"]) == (size, len(lines), arcs.size())
    assert (found["self_loops"], found["isolated_nodes"]) == (1, nx.number_of_isolates(graph))
    assert found["weights"] == {"min": min(weights), "max": max(weights)}
    assert found["out_degree"] == summary(arcs.out_degree)
    assert found["in_degree"] == summary(arcs.in_degree)
    assert found["components"] == sizes(nx.weakly_connected_components(arcs))
    assert found["strong_components"] == sizes(nx.strongly_connected_components(arcs))


def test_long_ring_is_one_strong_component():
    ring = "".join(f"{i} {(i + 1) % 300000}\n" for i in range(300000))
    assert facts("--directed", write("g", ring))["strong_components"] == {
        "count": 1,
        "largest": 300000,
    }


def test_shows_how_a_file_is_read_and_writes_nothing():
    write("g", 'target,tf,mor\n"b ""x""",a,-1\nc,a,1\n')
    text = call("kt-info", "--directed", "g").stdout.decode()
    assert "from 'tf' to 'target', weights in 'mor'" in text
    assert 'a -> b "x", weight -1\n' in text
    found = facts("g")
    assert found["first_edges"][0] == {"from": "a", "to": 'b "x"', "weight": -1}
    assert "negative" in found["warnings"][0]
    assert os.listdir() == ["g"]


@pytest.mark.parametrize(
    "options", [[], ["--no-cluster"], ["--direction", "both", "--max-iter", 30]]
)
def test_cost_bounds_the_run(options):
    graph = generate("pa -n 60000")
    cost, result = facts(*options, graph)["run"], run(graph, "--tol", 0, *options)
    disk = sum(map(len, content_of(result.path).values()))
    assert cost["columns"] == result["trajectories"].shape[1]
    assert cost["disk_bytes"] / 3 < disk < cost["most_disk_bytes"]
    if not SANITIZED:
        assert cost["memory_bytes"] / 3 < result.run["peak_rss_bytes"] < cost["most_memory_bytes"]


def test_result():
    result = run(TREE, "-k", 4)
    before = content_of(result.path)
    assert facts(result.path) == result.run
    text = call("kt-info", result.path).stdout.decode()
    assert "31 nodes" in text and "Clusters    4," in text
    assert content_of(result.path) == before
    assert "no effect on a result" in refusal("kt-info", "--directed", result.path, status=2)
    Path("empty").mkdir()
    refusal("kt-info", "empty")
