"""Killed jobs, full disks, damaged results and too little memory."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import (
    BUILD,
    SANITIZED,
    TREE,
    Result,
    call,
    command_line,
    content_of,
    generate,
    refusal,
    run,
    write,
)

KILLS = 10 if SANITIZED else 200


def start(command, *arguments):
    return subprocess.Popen(command_line(command, *arguments), stderr=subprocess.PIPE, text=True)


def wait_for(job, words):
    assert any(words in line for line in job.stderr)


def whole_content(path):
    """None unless the result is marked as whole."""
    if not Path(path, "run.json").exists():
        return None
    return {
        name: content
        for name, content in content_of(path).items()
        if not name.startswith(("unfinished", ".lock"))
    }


def kill_at_random_moments(seed, arguments, prepare):
    prepare()
    began = time.perf_counter()
    call(*arguments)
    duration, moments = time.perf_counter() - began, random.Random(seed)
    for _ in range(KILLS):
        prepare()
        with start(*arguments) as job:
            time.sleep(duration * moments.uniform(0.1, 1.1))
            job.kill()
        yield


@pytest.mark.slow
def test_killed_run_resumes_to_the_same_bits():
    graph = generate("pa -n 1500")
    expected, unfinished = content_of(run(graph).path), 0
    arguments = ["kt-run", "-q", "-t", 1, "--resume", "-o", "r", graph]
    for _ in kill_at_random_moments(1, arguments, lambda: shutil.rmtree("r", ignore_errors=True)):
        assert whole_content("r") in (None, expected)
        unfinished += Path("r/unfinished").exists()
        call(*arguments)
        assert whole_content("r") == expected
    assert unfinished > 0


@pytest.mark.parametrize("command", ["kt-run", "kt-cluster"])
@pytest.mark.slow
def test_killed_replacement_never_loses_the_result(command):
    graph = generate("pa -n 1500")
    old, new = run(graph), run(graph, "--linkage", "ward")
    either = [content_of(old.path), content_of(new.path)]

    def restore():
        shutil.rmtree("r", ignore_errors=True)
        shutil.copytree(old.path, "r")

    target = ["--force", "-o", "r", graph] if command == "kt-run" else ["r"]
    for _ in kill_at_random_moments(
        2, [command, "-q", "-t", 1, "--linkage", "ward", *target], restore
    ):
        if not Path(
            "r/run.json"
        ).exists():  # killed among the last renames, which any reader completes
            call("kt-corr", "--node", 1, "r")
        assert whole_content("r") == either[Result("r").run["options"]["linkage"] == "ward"]


@pytest.mark.parametrize("moved", range(4))
def test_commit_that_was_cut_off_is_completed(moved):
    old, new = run(TREE, "-k", 2), run(TREE, "-k", 3, "--perturb", 1)
    expected = content_of(new.path)
    new.path.rename(old.path / "unfinished")
    (old.path / "run.json").unlink()
    for name in ["store.zarr", "nodes.tsv", "clusters.tsv"][:moved]:
        (old.path / name).rename(old.path / "unfinished" / f"old-{name}")
        (old.path / "unfinished" / name).rename(old.path / name)
    call("kt-corr", old.path)
    assert content_of(old.path) == expected and Result(old.path).run["clusters"] == 3


@pytest.mark.skipif(
    SANITIZED or not shutil.which("strace"), reason="needs strace, on a plain build"
)
def test_data_is_synced_before_the_mark():
    subprocess.run(
        [
            "strace",
            "-f",
            "-y",
            "-o",
            "calls",
            "-e",
            "trace=fsync,/^rename",
            *command_line("kt-run", "-o", "r", TREE),
        ],
        check=True,
    )
    before = Path("calls").read_text().split('"r/unfinished/run.json"')[0]
    assert all(f"/unfinished/{name}>" in before for name in [*content_of("r"), "run.json.draft"])


@pytest.mark.parametrize(
    ("number", "stage"),
    [(signal.SIGTERM, "reading"), (signal.SIGINT, "iterating"), (signal.SIGUSR1, "standardising")],
)
def test_signal_stops_the_run_and_says_how_to_go_on(number, stage):
    graph = generate(f"er -n {4000 if SANITIZED else 20000} -m 2 --directed")
    with start("kt-run", "-o", "r", graph) as job:
        wait_for(job, stage)
        job.send_signal(number)
        assert job.wait(timeout=20) == 1 and "--resume" in job.stderr.read()
    assert "unfinished" in refusal("kt-corr", "r") and "--resume" in refusal(
        "kt-run", "-o", "r", graph
    )
    assert "option tol differs" in refusal("kt-run", "--resume", "--tol", 0.1, "-o", "r", graph)
    assert "graph differs" in refusal("kt-run", "--resume", "-o", "r", TREE)
    for torn in Path("r").glob("unfinished/store.zarr/trajectories/0.7"):
        torn.write_bytes(torn.read_bytes()[:-9])
    call("kt-run", "--resume", "-o", "r", graph)
    assert content_of("r") == content_of(run(graph).path)


def test_signal_ends_the_wait_for_a_silent_pipe():
    with subprocess.Popen(command_line("kt-run", "-"), stdin=subprocess.PIPE) as job:
        while not Path("stdin.kt").exists():
            time.sleep(0.01)
        job.terminate()
        assert job.wait(timeout=20) == 1 and not os.listdir()


def test_resume_on_a_finished_result_does_nothing():
    result = run(TREE, "--resume", "--init", write("init", "3 2\n"))
    call("kt-cluster", "-k", 2, result.path)
    mark = (result.path / "run.json").stat()
    assert (
        "finished already"
        in call("kt-run", "--resume", "--init", "init", "-t", 1, "-o", result.path, TREE).stderr
    )
    assert (result.path / "run.json").stat().st_mtime_ns == mark.st_mtime_ns
    assert "start weights differ" in refusal(
        "kt-run", "--resume", "--init", write("init", "3 4\n"), "-o", result.path, TREE
    )


def test_second_job_on_a_result_is_refused():
    result = run(TREE)
    os.mkfifo("pipe")
    with start("kt-run", "--force", "-o", result.path, "pipe") as first, open("pipe", "w") as pipe:
        assert "another job" in refusal("kt-run", "--force", "-o", result.path, TREE)
        assert "another job" in refusal("kt-cluster", result.path)
        pipe.write("1 2\n")
        pipe.close()
        assert first.wait() == 0
    assert Result(result.path).run["nodes"] == 2


def on_small_disk(size, script):
    """Runs a script with a tmpfs of its own on ./disk, which goes when the script ends."""
    Path("disk").mkdir(exist_ok=True)
    private = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
    if subprocess.run([*private, "mount -t tmpfs none disk"], capture_output=True).returncode:
        pytest.skip("this user may not mount a tmpfs")
    environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
    return subprocess.run(
        [*private, f"mount -t tmpfs -o size={size} none disk; {script}"],
        capture_output=True,
        text=True,
        env=environment,
    )


@pytest.mark.parametrize("size", ["8k", "200k", "500k", "700k"])
def test_full_disk(size):
    graph = generate("pa -n 2000")
    done = on_small_disk(
        size,
        f"kt-run -q -o disk/r {graph}; echo $?; ls disk/r; mount -o remount,size=9m disk; kt-run -q --resume -o disk/r {graph}; cp -r disk/r r",
    )
    assert (
        done.stdout.split() == ["1", "unfinished"]
        and "No space left" in done.stderr
        and done.stderr.count("\n") == 1
    )
    assert content_of("r") == content_of(run(graph).path)


def test_saved_merges_outlast_a_full_disk():
    result = run(generate("pa -n 2000"), "--no-cluster")
    (result.path / "unfinished").mkdir()
    write(result.path / "unfinished/merges", "saved")
    done = on_small_disk(
        "9m",
        f"cp -r {result.path} disk/r; cat /dev/zero >disk/filler; kt-cluster -q disk/r; ls disk/r/unfinished",
    )
    assert "kt-cluster: error" in done.stderr and done.stdout.split() == ["merges"]


def test_read_only_folder():
    result = run(TREE)
    done = on_small_disk(
        "9m",
        f"cp -r {result.path} disk/r; mount -o remount,ro disk; kt-run -q -o disk/s {TREE}; kt-cluster -q disk/r; kt-corr -q disk/r",
    )
    assert (
        done.stderr.count("Read-only file system") == done.stderr.count("\n") == 2
        and done.returncode == 0
    )


def test_closed_pipe_and_full_device():
    result = run(generate("pa -n 3000"))
    with subprocess.Popen(
        command_line("kt-corr", "-q", result.path), stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as job:
        job.stdout.read(10)
        job.stdout.close()
        assert job.wait() == 141 and job.stderr.read() == b""
    assert "No space left" in refusal("kt-diff", "-o", "/dev/full", result.path, result.path)


READERS = {
    "trajectories/0.3": [["kt-cluster", "--metric", "cosine"], ["kt-report"], ["kt-diff", "whole"]],
    "trajectories/.zarray": [["kt-cluster", "--metric", "cosine"], ["kt-diff", "whole"]],
    "linkage/0.0": [["kt-cluster", "-k", 2], ["kt-report"]],
    "edge_targets/0": [["kt-report"]],
    "points/0.0": [["kt-cluster", "-k", 2]],
    "names/0": [["kt-corr"], ["kt-cluster", "-k", 2]],
    "delta/0": [["kt-diff", "whole"], ["kt-cluster", "-k", 2]],
    "clusters/0": [["kt-diff", "whole"]],
}


@pytest.mark.parametrize("name", READERS)
def test_damage_is_named_by_whatever_reads_it(name):
    run(write("g", "a b\nb c\nc a\nc d\nd e\n")).path.rename("whole")
    shutil.copytree("whole", "r")
    chunk = Path("r/store.zarr", name)
    content = chunk.read_bytes()
    middle = content.index(b"5") if name.endswith(".zarray") else len(content) // 2
    for damaged in (
        content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :],
        content[:-5],
        b"",
        None,
    ):
        chunk.write_bytes(damaged) if damaged is not None else chunk.unlink()
        for reader in READERS[name]:
            assert str(chunk) in refusal(*reader, "r")
    assert Result("r").run == Result("whole").run


@pytest.mark.parametrize("reader", [["kt-corr"], ["kt-cluster", "--linkage", "ward"]])
def test_damaged_trajectories_are_named_where_no_points_are_stored(reader):
    result = run(write("g", "a b\nb c\nc a\nc d\nd e\n"), "--no-cluster")
    chunk = result.path / "store.zarr/trajectories/0.3"
    chunk.write_bytes(chunk.read_bytes()[:-5])
    assert str(chunk) in refusal(*reader, result.path)


def test_newer_format_is_refused_by_name():
    result = run(TREE)
    write(result.path / "run.json", json.dumps({**result.run, "format": 3, "version": "9.1"}))
    for reader in (
        ["kt-corr"],
        ["kt-cluster"],
        ["kt-report"],
        ["kt-diff", result.path],
        ["kt-run", TREE, "--resume", "-o"],
    ):
        assert "format 3, from kt 9.1" in refusal(*reader, result.path)


@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory passes the limit")
@pytest.mark.slow
def test_sums_of_many_steps_shrink_to_fit_the_limit():
    result = run(generate("pa -n 9000"), "--tol", 0, "--max-iter", 1000, "--no-cluster")
    call("kt-cluster", "-t", 2, "--memory", 125_000_000, result.path)
    assert Result(result.path).run["peak_rss_bytes"] <= 125e6


@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory passes the limit")
def test_memory_limit_is_kept_and_the_figure_needed_gets_further():
    graph, limit, stops = generate("pa -n 60000"), 22e6, []
    while True:
        done = subprocess.run(
            command_line(
                "kt-run", "-q", "-t", 2, "--resume", "--memory", int(limit), "-o", "r", graph
            ),
            capture_output=True,
            text=True,
        )
        if not done.returncode:
            break
        needed = float(re.search(r"needs about ([\d.]+) MB", done.stderr)[1]) * 1e6
        assert needed > limit and len(stops) < 15
        stops.append(Path("r/unfinished/store.zarr/trajectories/.zarray").exists())
        limit = needed + 1e6
    assert any(stops) and Result("r").run["peak_rss_bytes"] <= limit
    assert content_of("r") == content_of(run(graph).path)
