"""The presets, the options that they are made of, and the features."""

import re

import networkx as nx
import numpy as np
import pytest
import reference
from harness import (
    ROOT,
    TREE,
    call,
    content_of,
    data,
    generate,
    recluster,
    refusal,
    run,
    table,
    write,
)

DOCUMENTED = re.findall(r"^\| `(\w+)` \| `(--.*)` \|$", (ROOT / "docs/roles.md").read_text(), re.M)
SIGNED = "er -n 300 --directed --weights=-1,1"


@pytest.mark.parametrize("name", ["paper", "roles", "features"])
def test_a_preset_is_the_options_that_the_manual_gives(name):
    options = dict(DOCUMENTED, paper="")[name]
    graph = generate(SIGNED)
    by_name, spelled = run(graph, "--preset", name), run(graph, *options.split())
    assert content_of(by_name.path) == content_of(spelled.path)
    assert by_name.run["options"] == spelled.run["options"]


def test_other_options_override_it_wherever_they_stand():
    graph = generate("er -n 300 --directed")
    others = "--max-iter 4 --no-refine --log --direction in --no-pad --linkage average"
    options = run(graph, *others.split(), "--preset", "roles").run["options"]
    assert options == run(graph, "--preset=roles", *others.split()).run["options"]
    wanted = {
        "max_iter": 4,
        "refine": False,
        "log": True,
        "asinh": 0,
        "direction": "in",
        "pad": False,
    }
    assert (
        wanted | {"linkage": "average", "metric": "euclidean", "tol": 0}
    ).items() <= options.items()


def test_roles_take_both_directions_only_if_there_are_two():
    assert run(TREE, "--preset", "roles").run["options"]["direction"] == "out"
    assert run(generate(SIGNED), "--preset", "roles").run["options"]["direction"] == "both"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--preset role", "paper, roles or features"),
        ("--preset roles --preset paper", "only one"),
        ("--asinh 0", "above 0"),
        ("--asinh 1e-200", "from 1e-100"),
        ("--asinh 1 --log", "exclude each other"),
        ("--seed -1", "--seed takes"),
    ],
)
def test_wrong_calls(options, words):
    assert words in refusal("kt-run", *options.split(), TREE, status=2)


@pytest.mark.parametrize("metric", ["euclidean", "correlation"])
def test_asinh_against_scipy(metric):
    result = run(generate(SIGNED), "--max-iter", 6, "--metric", metric, "--linkage", "ward")
    result = recluster(result, "--asinh", 0.3)
    rows = reference.asinh(result["trajectories"], 0.3)
    if metric == "euclidean":
        heights = np.sqrt(2 * reference.linkage(rows, "ward")[:, 2])
    else:
        heights = reference.linkage(reference.standardize(rows), "ward")[:, 2]
    assert result["linkage"][:, 2] == pytest.approx(heights, abs=1e-9)
    assert "--asinh" in refusal("kt-cluster", "--log", result.path)
    assert recluster(result, "--no-log").run["options"]["asinh"] == 0


@pytest.mark.parametrize("transform", [[], ["--log"], ["--asinh", 1]])
def test_padding_goes_on_with_zeros(transform):
    chain = write("chain", "a b\nb c\nb d\n")
    short = run(chain, "--directed")["trajectories"]
    result = run(chain, "--directed", "--pad", "--max-iter", 6, "--metric", "euclidean", *transform)
    assert np.array_equal(result["trajectories"], np.pad(short, [(0, 0), (0, 4)]))
    assert result["delta"] == pytest.approx(reference.delta(result["trajectories"]))
    assert result.run["stop"] == "vanished" and result.warned("after 2 steps")
    assert list(result["clusters"]) == [2, 3, 1, 1]
    call("kt-report", result.path)
    call("kt-diff", result.path, result.path)


def features_of(result):
    return table(call("kt-export", "--features", "-", result.path).stdout).set_index("node")


def test_features_have_the_same_columns_for_every_graph():
    acyclic = write("acyclic.csv", 'source,target\n=a,b\nb,"c d"\n')
    results = [
        run(TREE, "--preset", "features"),
        run(generate(SIGNED), "--preset", "features", "--no-cluster"),
        run(acyclic, "--directed", "--preset", "features"),
    ]
    for result in results:
        features = features_of(result)
        assert list(features.columns) == list(features_of(results[0]).columns)
        assert list(features.index) == list(result.nodes["node"])
        expected = reference.asinh(result["trajectories"], 0.01)
        assert features.to_numpy() == pytest.approx(expected, rel=1e-12)
        call("kt-export", "--features", "x.npy", result.path)
        assert np.load("x.npy") == pytest.approx(expected, rel=1e-12)
    assert list(features.columns[[0, 22, -1]]) == [
        "out_adjacency_0",
        "out_walk_1",
        "in_triangles_20",
    ]


def test_features_do_not_depend_on_the_size_of_the_graph():
    graph = nx.karate_club_graph()
    nx.write_edgelist(graph, "one", data=False)
    nx.write_edgelist(nx.disjoint_union_all([graph] * 5), "five", data=False)
    one, five = (features_of(run(name, "--preset", "features")) for name in ("one", "five"))
    assert five.to_numpy()[:34] == pytest.approx(one.to_numpy())


def test_features_follow_the_metric_over_several_chunks():
    result = run(generate("er -n 270000 -m 1"), "--no-cluster", "--max-iter", 8)
    call("kt-export", "--features", "x.npy", result.path)
    expected = reference.standardize(result["trajectories"])[:, :-1]
    assert np.allclose(np.load("x.npy"), expected, rtol=0, atol=1e-10)
    assert "nodes.tsv" in refusal("kt-export", "--features", result.path / "nodes.tsv", result.path)
    assert result.run["input"] in refusal(
        "kt-export", "--features", result.run["input"], result.path
    )
    assert "--features" in refusal("kt-export", result.path, status=2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("large/email-Enron.txt.gz", []),
        ("large/cit-hep-th.csv.gz", ["--directed"]),
        ("bio/trrust_rawdata.human.tsv", ["--directed"]),
        ("airports/usa-airports.edgelist", []),
    ],
)
def test_roles_of_real_graphs_are_even_and_stable(name, options):
    result = run(data(name), *options, "--preset", "roles", "--stability", 8)
    assert result.run["stability"] >= 0.9
    assert result.clusters["size"].max() <= 0.35 * result.run["nodes"]
    assert not result.run["advice"]
