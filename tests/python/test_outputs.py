"""No output replaces an input or a result's files, and a result's folder is left whole and tidy."""

import gzip
import hashlib
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import xarray
from harness import (
    ROOT,
    TREE,
    Result,
    call,
    command_line,
    content_of,
    recluster,
    refusal,
    run,
    write,
)

GRAPH = "a b\nb c\nc a\nc d\nd e\n"


def everything():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def other_names(path):
    """The same file by every kind of path."""
    Path("soft").symlink_to(path)
    os.link(path, "hard")
    Path("soft-to-hard").symlink_to("hard")
    Path("folder").mkdir()
    Path("here").symlink_to(".")
    return [
        path,
        Path(path).resolve(),
        f"folder/../{path}",
        f"here/{path}",
        "soft",
        "hard",
        "soft-to-hard",
    ]


@pytest.mark.parametrize(
    "line",
    [
        "kt-convert -o {} g",
        "kt-convert --names {} g",
        "kt-compare -o {} g",
        "kt-compare --svg {} g",
        "kt-compare --lhn-of a -o {} g",
        "kt-report --graph g -o {} result1.kt",
        "kt-export --graph g --graphml {} result1.kt",
        "kt-screen --report {} g",
    ],
)
def test_graph_is_never_replaced(line):
    run(write("g", GRAPH))
    names = other_names("g")
    before = everything()
    for name in names:
        assert "this is the input" in refusal(*line.format(name).split())
    assert everything() == before


def test_graph_on_a_standard_stream_is_never_replaced():
    with write("g", GRAPH).open() as graph:
        assert "this is the input" in refusal("kt-convert", "-o", "g", "-", stdin=graph)
    with open("g", "a") as graph:
        assert subprocess.run(command_line("kt-convert", "g"), stdout=graph).returncode == 1
    assert Path("g").read_text() == GRAPH


@pytest.mark.parametrize(
    "line",
    [
        "kt-corr -o {} result1.kt",
        "kt-corr --matrix {} result1.kt",
        "kt-diff -o {} result1.kt result1.kt",
        "kt-report -o {} result1.kt",
        "kt-export --graph g --graphml {} result1.kt",
    ],
)
def test_result_is_never_replaced(line):
    run(write("g", GRAPH))
    Path("dangling").symlink_to("result1.kt/store.zarr/delta/new")
    names = [*other_names("result1.kt/run.json"), "result1.kt/store.zarr/delta/0", "dangling"]
    before = everything()
    for name in names:
        refusal(*line.format(name).split())
    assert everything() == before
    call(*line.format("result1.kt/mine").split())


@pytest.mark.parametrize(
    "line",
    [
        "kt-gen tree -o r/nodes.tsv",
        "kt-convert -o r/clusters.tsv g",
        "kt-export r r/store.zarr",
        "kt-report --svg r/store.zarr/delta r",
        "kt-run -o r/store.zarr/inner g",
        "kt-run --force -o r r/clusters.tsv",
        "kt-run --force --init r/nodes.tsv -o r g",
        "kt-cluster --force -o ./r/ r",
        "kt-convert -o same --names ./same g",
        "kt-compare -o same --svg same g",
    ],
)
def test_other_ways_to_lose_a_file(line):
    run(write("g", GRAPH)).path.rename("r")
    before = everything()
    refusal(*line.split())
    assert everything() == before


def test_replacing_keeps_the_permissions():
    result = run(TREE)
    modes = {write("pairs", ""): 0o600, result.path / "store.zarr": 0o750}
    modes |= {result.path / name: 0o640 for name in ("run.json", "nodes.tsv", "clusters.tsv")}
    for path, mode in modes.items():
        path.chmod(mode)
    call("kt-corr", "-o", "pairs", result.path)
    call("kt-cluster", "-k", 2, result.path)
    call("kt-run", "--force", "-o", result.path, TREE)
    assert {path: path.stat().st_mode & 0o777 for path in modes} == modes


def test_name_that_promises_another_format():
    for name in ("g.graphml", "g.CSV", "g.mtx.gz"):
        assert "whatever its name says" in call("kt-convert", "-q", "-o", name, TREE).stderr
    assert "whatever its name says" in call("kt-gen", "-q", "tree", "-o", "g.gml").stderr
    assert not call("kt-convert", "-q", "-o", "g.mtx", TREE).stderr


def test_export_leaves_no_earlier_tree():
    call("kt-export", run(TREE).path, "out")
    assert (
        "merges.tsv is removed" in call("kt-export", run(TREE, "--no-cluster").path, "out").stderr
    )
    assert os.listdir("out") == ["trajectories.npy"]
    write("out/order.tsv", "mine\n")
    call("kt-export", "result2.kt", "out")
    assert Path("out/order.tsv").read_text() == "mine\n"


def test_export_that_fails_changes_nothing():
    call("kt-export", run(TREE).path, "out")
    before, damaged = content_of("out"), run(TREE, "--max-iter", 2)
    (damaged.path / "store.zarr/linkage/0.0").unlink()
    refusal("kt-export", damaged.path, "out")
    assert content_of("out") == before


@pytest.mark.parametrize(
    "name",
    [
        "nodes.tsv",
        "clusters.tsv",
        "store.zarr/trajectories/0.2",
        "store.zarr/names/0",
        "store.zarr/.zgroup",
        "store.zarr",
    ],
)
def test_resume_makes_anew_a_result_that_lacks_a_file(name):
    result = run(write("g", GRAPH))
    expected, lost = content_of(result.path), result.path / name
    shutil.rmtree(lost) if lost.is_dir() else lost.unlink()
    assert "not whole" in call("kt-run", "--resume", "-o", result.path, "g").stderr
    assert content_of(result.path) == expected


def test_resume_does_not_overwrite_an_edited_table():
    result = run(TREE)
    table = result.path / "nodes.tsv"
    write(table, table.read_text().replace("\n", "\tmine\n"))
    os.utime(result.path / "run.json", (0, 0))
    shutil.rmtree(result.path / "store.zarr")
    assert "has been changed" in refusal("kt-run", "--resume", "-o", result.path, TREE)
    write(table, "node\n1\n")
    assert "has 2 lines in place of 32" in refusal("kt-run", "--resume", "-o", result.path, TREE)


@pytest.mark.parametrize("line", [["kt-corr"], ["kt-info"], ["kt-run", "--resume", TREE, "-o"]])
def test_store_that_a_late_kill_left_is_removed(line):
    result = run(TREE)
    expected = content_of(result.path)
    shutil.copytree(result.path / "store.zarr", result.path / "unfinished/old-store.zarr")
    call(*line, result.path)
    assert content_of(result.path) == expected and not (result.path / "unfinished").exists()


def test_notes_of_the_last_cut_are_recorded():
    result = run(TREE, "-k", 20)
    assert result.said("20 clusters were asked for")
    result = recluster(result, "-k", "auto")
    assert result.said("best mean silhouette") and not result.said("asked for")
    assert recluster(result, "-k", 2).run["notes"] == run(TREE, "-k", 2).run["notes"]


@pytest.mark.parametrize("options", [["-k", 3], ["--linkage", "ward", "--sample", 9]])
def test_clustering_into_a_new_result(options):
    first = run(TREE, "--centrality")
    before = everything()
    call("kt-cluster", *options, "-o", "deep/new", first.path)
    assert before.items() <= everything().items()
    assert content_of("deep/new") == content_of(run(TREE, "--centrality", *options).path)
    assert "--force" in refusal("kt-cluster", "-o", "deep/new", first.path)
    call("kt-cluster", "--force", "-o", "deep/new", first.path)
    assert content_of("deep/new") == content_of(first.path)


def test_folder_that_holds_only_logs():
    Path("r").mkdir()
    for name in ("kt.log", "slurm-7.out", "job.o123", ".snakemake_timestamp"):
        write(f"r/{name}", "earlier")
    with open("r/messages", "w") as log:
        assert "not a kt result" in refusal("kt-run", "-o", "r", TREE)
        subprocess.run(command_line("kt-run", "-o", "r", TREE), stderr=log, check=True)
    assert Path("r/kt.log").read_text() == "earlier" and Result("r").run["nodes"] == 31


@pytest.mark.parametrize(
    "line", [["kt-gen", "tree"], ["kt-info", TREE], ["kt-convert", TREE], ["kt-compare", TREE]]
)
def test_closed_pipe_is_quiet(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command_line(*line, "-q"), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 141 and b"error" not in done.stderr


def test_checksum_is_of_the_file_as_it_is():
    packed = write("g.gz", gzip.compress(TREE.read_bytes()))
    expected = hashlib.sha256(packed.read_bytes()).hexdigest()
    assert recluster(run(packed), "-k", 2).run["input_sha256"] == expected
    assert run("-", input=packed.read_bytes()).run["input_sha256"] == expected
    with packed.open() as stream:
        assert run("-", stdin=stream).run["input_sha256"] == expected


def test_xarray_opens_the_store():
    call("kt-cluster", "-o", "renewed", shutil.copytree(ROOT / "tests/stored/format-1", "stored"))
    joined = run(write("g", GRAPH), "--directed", "--direction", "both", "--centrality")
    for result in (joined, Result("renewed")):
        store = xarray.open_zarr(result.path / "store.zarr", consolidated=False, chunks=None)
        assert store.trajectories.dims == ("node", "column") and store.linkage.dims[0] == "merge"
        np.testing.assert_array_equal(store.trajectories, result["trajectories"])
        assert store.names.values.tolist() == result.nodes.node.tolist()
