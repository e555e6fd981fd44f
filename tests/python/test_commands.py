"""What a person sees: options, help, progress, exit status and threads."""

import os
import pty
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import reference
from harness import BUILD, TREE, Result, call, command_line, generate, refusal, run, write
from scipy.sparse.csgraph import connected_components

COMMANDS = sorted(
    path.name for path in BUILD.glob("kt-*") if not path.name.endswith(("-mpi", ".tar.gz"))
)
CPUS = len(os.sched_getaffinity(0))


@pytest.mark.parametrize("command", COMMANDS)
def test_help_and_version(command):
    assert f"Examples:\n  {command} " in call(command, "--help").stdout.decode()
    assert call(command, "--version").stdout.decode() == f"{command} 0.2.0\n"
    assert "expected" in refusal(command, status=2)


def test_help_shows_the_defaults_that_a_run_records():
    text, options = (
        " ".join(call("kt-run", "--help").stdout.decode().split()),
        run(TREE).run["options"],
    )
    for name in (
        "clusters",
        "linkage",
        "metric",
        "tol",
        "max_iter",
        "direction",
        "operator",
        "factor",
        "unlisted",
    ):
        shown = re.search(rf"--{name.replace('_', '-')} [A-Za-z][^(]*\(default: ([^)]*)\)", text)[1]
        assert shown == (options[name] if isinstance(options[name], str) else f"{options[name]:g}")


@pytest.mark.parametrize(
    "options",
    [
        "--nonsense",
        "--thread 2",
        "-k 0",
        "-k x",
        "-t 0",
        "--tol -1",
        "--tol nan",
        "--height -1",
        "-k 2 --height 1",
        "--linkage median",
        "--format xls",
        "--directed --undirected",
        "--factor 2",
        "--no-cluster -k 3",
        "--memory lots",
        "--sample 1",
        "--force=1",
        "--encoding nothing",
        "second-graph",
    ],
)
def test_wrong_call(options):
    refusal("kt-run", *options.split(), TREE, status=2)
    assert not os.listdir()


def test_run_json_and_summary():
    done = call("kt-run", "--threads", 3000, TREE)
    result = Result("tree31.kt")
    expected = {
        "format": 1,
        "input": str(TREE),
        "nodes": 31,
        "entries": 60,
        "directed": False,
        "weighted": False,
        "distinct": 5,
        "exact": True,
    }
    assert expected.items() <= result.run.items() and result.run["threads"] <= CPUS
    assert (
        set(result.run["seconds"]) == {"load", "iterate", "cluster", "write", "total"}
        and result.run["peak_rss_bytes"] > 1e6
    )
    assert sorted(os.listdir("tree31.kt")) == [
        "clusters.tsv",
        "nodes.tsv",
        "run.json",
        "store.zarr",
    ]
    for words in (
        "3000 threads were asked for",
        "] linking: done",
        "Matrix Market",
        "λ = 2.3999999926",
        "peak memory",
        "kt-report tree31.kt",
    ):
        assert words in done.stderr
    assert not done.stdout and "\r" not in done.stderr and "\x1b" not in done.stderr
    assert call("kt-run", "-q", generate("pa -n 99")).stderr == ""


def test_default_names_and_shell_quoting():
    call("kt-run", "-", input=b"1 2\n2 3\n")
    assert (
        "kt-report 'it'\\''s $x.kt'" in call("kt-run", write("it's $x.txt.gz", "1 2\n2 3\n")).stderr
    )
    call("kt-run", "-o", "new/nested/result", TREE)
    assert all(
        Path(name, "run.json").exists() for name in ("stdin.kt", "it's $x.kt", "new/nested/result")
    )


def test_bar_on_a_terminal():
    screen, terminal = pty.openpty()
    subprocess.run(
        command_line("kt-run", TREE),
        stderr=terminal,
        check=True,
        env={**os.environ, "TERM": "xterm"},
    )
    assert re.search(rb"\riterating \[[#.]+\] +\d+%", os.read(screen, 4096))


def test_force_replaces_only_a_result():
    result = run(TREE, "-k", 2)
    assert "--force" in refusal("kt-run", "-o", result.path, TREE)
    refusal("kt-run", "--force", "-o", result.path, write("bad", "1 2\n3\n"))
    assert Result(result.path).run == result.run
    call("kt-run", "--force", "-k", 3, "-o", result.path, TREE)
    assert Result(result.path).run["clusters"] == 3
    for mine in (
        "mine/thesis.tex",
        "mine2/run.json",
        "mine3/unfinished/old-draft",
        "mine4/unfinished/run.json",
    ):
        Path(mine).parent.mkdir(parents=True)
        write(mine, "{}")
        assert "not a kt result" in refusal("kt-run", "--force", "-o", mine.split("/")[0], TREE)
        assert Path(mine).read_text() == "{}" and len(os.listdir(mine.split("/")[0])) == 1
    assert "not a kt result" in refusal("kt-run", "--force", "-o", "bad", TREE)


@pytest.mark.parametrize("variable", ["OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"])
def test_environment_lowers_the_threads(variable):
    assert run(TREE, env={**os.environ, variable: "1"}).run["threads"] == 1


def test_only_the_cpus_given_are_used():
    cpu = max(os.sched_getaffinity(0))
    os.mkfifo("pipe")
    with (
        subprocess.Popen(
            ["taskset", "-c", str(cpu), *command_line("kt-run", "-t", 8, "-o", "r", "pipe")]
        ) as job,
        open("pipe", "w") as pipe,
    ):
        assert {
            frozenset(os.sched_getaffinity(int(task)))
            for task in os.listdir(f"/proc/{job.pid}/task")
        } == {frozenset([cpu])}
        pipe.write("1 2\n")
    assert Result("r").run["threads"] == 1


def test_models():
    def matrix(recipe):
        return reference.read_matrix(generate(recipe))

    attached = matrix("pa -n 5000 -m 3")
    degrees = attached.sum(axis=0)
    assert (
        attached.nnz == 2 * (3 * 4999 - 3)
        and attached.max() == 1
        and degrees.min() == 3
        and degrees.max() > 80
    )
    assert connected_components(matrix("pa -n 500 -m 1"))[0] == 1
    assert np.bincount(matrix("grid -n 20 --width 5").sum(axis=0).astype(int)).tolist() == [
        0,
        0,
        4,
        10,
        6,
    ]
    assert matrix("er -n 5000").sum(axis=0).var() == pytest.approx(8, rel=0.1)
    quadrants = matrix("rmat --scale 16 -m 1 --directed")
    assert (
        quadrants[:32768, :32768].nnz / quadrants.nnz == pytest.approx(0.57, abs=0.01)
        and not quadrants.diagonal().any()
    )
    assert sorted(matrix("pa -n 5000 -m 3 --shuffle").sum(axis=0)) == sorted(degrees)
    assert generate("er -n 999 -t 1").read_bytes() == generate("er -n 999").read_bytes()
    assert (matrix("er -n 999") != matrix("er -n 999 --seed 2")).nnz
    assert "no model" in refusal("kt-gen", "ring", status=2)
