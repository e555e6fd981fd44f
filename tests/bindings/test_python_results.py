"""The Python package against the commands, to the bit, and as a citizen of its process."""

import doctest
import gc
import io
import logging
import multiprocessing
import os
import pickle
import re
import shutil
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import kt
import matplotlib.figure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.cluster.hierarchy
import scipy.io
from harness import ROOT, TREE, Result, call, content_of, generate, recluster, run, table, write
from interrupting import output_after_interrupt

pytestmark = pytest.mark.filterwarnings("ignore::kt.KtWarning")


def flags_of(options):
    spelled = {f"--{name.replace('_', '-')}": value for name, value in options.items()}
    return [name if value is True else f"{name}={value}" for name, value in spelled.items()]


def check_table(found, expected):
    """A table of the commands has 15 digits, and its nodes as text."""
    assert list(found.columns) == list(expected.columns)
    for column in expected:
        if column in ("node", "neighbor", "exemplar", "perturbed"):
            assert list(found[column].astype(str)) == list(expected[column])
        else:
            np.testing.assert_allclose(found[column].astype(float), expected[column], rtol=1e-14)


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("pa -n 3000", {}),
        (
            "er -n 300 --directed --weights -1,1",
            {"preset": "roles", "clusters": 4, "stability": 2, "seed": 7},
        ),
        (
            "rmat --scale 8 --directed",
            {"direction": "in", "null": 3, "centrality": True, "knockout": "1"},
        ),
        (
            "pa -n 400",
            {
                "preset": "roles",
                "no_refine": True,
                "log": True,
                "height": 9,
                "operator": "walk+adjacency",
            },
        ),
        (
            "pa -n 400",
            {
                "clusters": "auto",
                "linkage": "average",
                "metric": "cosine",
                "perturb": "3",
                "factor": 2,
            },
        ),
        ("er -n 400", {"sample": 50, "asinh": 0.5, "tol": 1e-3, "max_iter": 30}),
    ],
)
def test_the_bits_of_kt_run(recipe, options):
    path = generate(recipe)
    expected = run(path, *flags_of(options))
    shifted = options | {
        name: int(options[name]) - 1 for name in ("perturb", "knockout") if name in options
    }
    of_file, of_matrix = kt.run(path, **options), kt.run(scipy.io.mmread(path), **shifted)
    assert set(os.listdir()) == {path.name, expected.path.name}
    assert list(of_matrix.labels) == list(of_file.labels - 1)
    for found in (
        of_file,
        of_matrix,
        kt.run(path, output="out.kt", **options),
        kt.open(expected.path),
    ):
        assert (found.trajectories == expected["trajectories"]).all()
        assert (found.linkage == expected["linkage"]).all()
        assert (found.nodes.cluster == expected["clusters"]).all()
        assert (found.nodes.delta == expected["delta"]).all()
    check_table(of_file.nodes.reset_index(), expected.nodes)
    check_table(of_file.clusters.reset_index(), expected.clusters)
    assert of_file.info["options"] == expected.run["options"]
    of_file.save("saved.kt")
    assert content_of("saved.kt") == content_of("out.kt") == content_of(expected.path)


@pytest.mark.parametrize(
    ("command", "function", "lacking"),
    [
        ("kt-run", kt.run, set()),
        ("kt-screen", kt.screen, {"output"}),
        ("kt-compare", kt.compare, {"output", "lhn-of"}),
    ],
)
def test_every_long_option_is_a_keyword(command, function, lacking):
    names = set(
        re.findall(r"^ +(?:-., )?--([a-z-]+)", call(command, "--help").stdout.decode(), re.M)
    )
    unknown = set()
    for name in names:
        try:
            function("absent", **{name.replace("-", "_"): "x"})
        except TypeError:
            unknown.add(name)
        except (ValueError, FileNotFoundError):
            pass
    assert len(names) > 20 and unknown == lacking | {"help", "version"}


def test_the_other_commands():
    path = generate("er -n 150 --directed --weights -1,1")
    stored, found = run(path), kt.run(path)
    for options, flags in [
        ({}, ""),
        ({"min": 0.8}, "--min 0.8"),
        ({"top": 2, "nodes": [9, 4]}, "--top 2 --node 9,4"),
    ]:
        check_table(
            found.neighbors(**options), table(call("kt-corr", *flags.split(), stored.path).stdout)
        )
    call("kt-export", "--features", "features.npy", stored.path)
    assert (found.features().to_numpy() == np.load("features.npy")).all()
    assert found.features([7, 2, 7]).equals(found.features().loc[[7, 2, 7]])

    change = kt.diff(found, kt.run(path, knockout=5))
    other = run(path, "--knockout", 5)
    check_table(change.reset_index(), table(call("kt-diff", stored.path, other.path).stdout))
    assert 5 in change.attrs["lost_edges_in"]
    found.report("page.html", baseline=kt.open(other.path))
    assert "<h2>Response</h2>" in Path("page.html").read_text()

    finer, cut = found.cut(20, linkage="ward"), recluster(stored, "-k", 20, "--linkage", "ward")
    assert (finer.nodes.cluster == cut["clusters"]).all() and len(found.clusters) == 10
    assert np.shares_memory(finer.trajectories, found.trajectories)
    flat = scipy.cluster.hierarchy.fcluster(finer.linkage, 20, "maxclust")
    assert pd.crosstab(flat, finer.nodes.cluster.to_numpy()).astype(bool).sum().sum() == 20

    flags = [
        "--nodes",
        "8,3",
        "--sets",
        write("sets", "pair 1 2\n"),
        "--effects",
        "effects.tsv",
        "--top",
        5,
    ]
    ranking, effects = kt.screen(path, nodes=[8, 3], sets={"pair": [1, 2]}, effects=True, top=5)
    check_table(ranking.reset_index(), table(call("kt-screen", *flags, path).stdout))
    check_table(effects, table("effects.tsv"))
    check_table(kt.screen(path).reset_index(), table(call("kt-screen", path).stdout))
    check_table(
        kt.compare(TREE, clusters=4).reset_index(), table(call("kt-compare", "-k", 4, TREE).stdout)
    )
    assert kt.compare(TREE, lhn_limit=5).lhn.isna().all()


def test_saved_results_keep_their_labels():
    result = kt.run(nx.path_graph([30, 10, 20, 5]))
    result.save("numbers.kt")
    assert kt.open("numbers.kt").nodes.equals(result.nodes)
    assert list(Result("numbers.kt").nodes.node) == ["30", "10", "20", "5"]
    with pytest.raises(OSError, match="force=True"):
        result.save("numbers.kt")
    kt.run(nx.path_graph(["007", "8", "NA"])).save("numbers.kt", force=True)
    assert list(kt.open("numbers.kt").labels) == ["007", "8", "NA"]
    for stored in (ROOT / "tests/stored").glob("format-*"):
        assert list(kt.open(stored).nodes.index) == list("abcdéf") and "6 nodes" in repr(
            kt.open(stored)
        )


def test_arrays_are_lent_and_outlive_their_result():
    result = kt.run(generate("pa -n 5000"))
    tracemalloc.start()
    rows = result.trajectories
    assert tracemalloc.get_traced_memory()[1] < rows.nbytes / 20
    tracemalloc.stop()
    nodes, linkage, expected = result.nodes, result.linkage, rows.copy()
    with pytest.raises(ValueError, match="read-only"):
        rows[0, 0] = 1
    view = rows[::2]
    del result, rows
    gc.collect()
    kt.run(generate("er -n 5000"))
    assert (view == expected[::2]).all() and (nodes.final == expected[:, -1]).all()
    assert linkage[-1, 3] == 5000


def test_an_opened_result_survives_a_change_of_directory(monkeypatch):
    stored = run(TREE)
    expected = stored["trajectories"]
    result = kt.open(stored.path)
    monkeypatch.chdir("/")
    assert (result.trajectories_of([31, 2]).to_numpy() == expected[[30, 1]]).all()


def test_a_damaged_folder_fails_only_where_it_is_read():
    stored = run(TREE)
    shutil.rmtree(stored.path / "store.zarr/trajectories")
    result = kt.open(stored.path)
    assert len(result.nodes) == 31 and "31 nodes" in repr(result)
    with pytest.raises(ValueError, match="trajectories"):
        _ = result.trajectories


def test_summaries_keep_names_as_text(caplog):
    with caplog.at_level(logging.INFO, "kt"):
        result = kt.run(nx.star_graph(["<script>", *"abcdefg"]), stability=1, null=1)
    assert "only 2 distinct trajectories" in caplog.text
    assert "&lt;script&gt;" in result._repr_html_() and "<script>" not in result._repr_html_()
    assert 'kt.run(preset="roles")' in repr(kt.run(TREE, clusters=4))
    assert doctest.testmod(kt) == (0, 3)


@pytest.mark.parametrize("options", [{}, {"preset": "roles", "clusters": 12}, {"clusters": 1}])
def test_plots(options):
    graph = nx.relabel_nodes(nx.gnm_random_graph(25, 80, 1, True), lambda node: f"$\\bad{node}$")
    result = kt.run(graph, **options)
    for kind in ("trajectories", "heatmap", "dendrogram", "delta"):
        figure = result.plot(kind)
        assert isinstance(figure, matplotlib.figure.Figure)
        figure.savefig(io.BytesIO(), dpi=30)
    median = np.median(result.features()[result.nodes.cluster == 1], axis=0)
    drawn = np.concatenate([line.get_ydata() for line in result.plot().axes[0].lines])
    np.testing.assert_allclose(drawn, median, atol=1e-15)


ENDLESS = {"null": 10**6, "no_cluster": True}


def test_other_threads_run_and_progress_can_stop_it():
    ticks, stages = [], []
    ticker = threading.Thread(
        target=lambda: [(time.sleep(0.001), ticks.append(0)) for _ in range(100)]
    )

    def progress(stage, fraction):
        stages.append(stage)
        if len(stages) == 1:
            ticker.start()
        elif len(ticks) == 100 or len(stages) == 50:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        kt.run(generate("pa -n 2000"), progress=progress, **ENDLESS)
    assert len(ticks) == 100 and len(kt.run(TREE).nodes) == 31


def test_ctrl_c():
    program = f"""
import kt
try:
    kt.run({str(generate("pa -n 2000"))!r}, progress=True, **{ENDLESS})
except KeyboardInterrupt:
    print(len(kt.run({str(TREE)!r}).nodes))
"""
    assert output_after_interrupt([sys.executable, "-W", "ignore", "-c", program]) == "31\n"


def run_on_two_threads(graph):
    return kt.run(graph, threads=2, preset="roles")


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_beside_other_threads_and_processes(method):
    from sklearn.cluster import KMeans

    graphs = [nx.barabasi_albert_graph(600, 2, seed) for seed in range(4)]
    expected = [run_on_two_threads(graph) for graph in graphs]
    KMeans(3, n_init=1).fit(expected[0].features())
    with multiprocessing.get_context(method).Pool(2) as pool:
        of_processes = pool.map_async(run_on_two_threads, graphs).get(120)
    with ThreadPoolExecutor(4) as pool:
        busy = pool.submit(np.linalg.svd, np.ones((400, 400)))
        of_threads = list(pool.map(run_on_two_threads, graphs))
        cuts = list(pool.map(expected[0].cut, [3] * 6))
        busy.result()
    for found, own in zip(of_processes + of_threads, expected * 2, strict=True):
        assert found.nodes.equals(own.nodes) and (found.linkage == own.linkage).all()
    finer = of_processes[0].cut(3)
    del of_processes
    gc.collect()
    assert all(cut.nodes.equals(finer.nodes) for cut in cuts)
    assert (pickle.loads(pickle.dumps(finer)).trajectories == expected[0].trajectories).all()


def test_a_pickle_does_not_label_the_result_that_replaced_its_own(tmp_path):
    first = kt.run(nx.path_graph("abcde"), output=tmp_path / "r.kt")
    pickled = pickle.dumps(first)
    assert pickle.loads(pickled).nodes.equals(first.nodes)
    kt.run(nx.star_graph(4), output=tmp_path / "r.kt", force=True)
    with pytest.raises(OSError, match="replaced"):
        pickle.loads(pickled)
