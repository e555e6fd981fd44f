"""The MPI commands must give what one process gives, to the bit."""

import gzip
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import BUILD, SANITIZED, Result, call, command_line, content_of, generate, run, write

pytestmark = pytest.mark.skipif(
    not (BUILD / "kt-run-mpi").exists() or not shutil.which("mpirun"),
    reason="needs Open MPI and `make mpi`",
)

ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_btl": "self,vader",  # shared memory, and no network
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI has leaks of its own
}


def launch(ranks, command, *arguments):
    line = [
        "mpirun",
        "--oversubscribe",
        "--bind-to",
        "none",
        "-n",
        str(ranks),
        *command_line(f"{command}-mpi", *arguments),
    ]
    return subprocess.Popen(
        line, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def on_ranks(ranks, command, *arguments, status=0):
    job = launch(ranks, command, *arguments)
    output, log = job.communicate(timeout=300)
    assert job.returncode == status, log
    return output, log


def check_same(ranks, graph, *options):
    alone = run(graph, *options)
    on_ranks(ranks, "kt-run", "--force", "-o", "shared.kt", *options, graph)
    assert content_of("shared.kt") == content_of(alone.path)
    for field in ("entries", "eigenvalue", "residual", "job", "warnings", "input_sha256"):
        assert Result("shared.kt").run[field] == alone.run[field]
    assert Result("shared.kt").run["ranks"] == ranks


@pytest.mark.parametrize("recipe", ["pa -n 900", "rmat --scale 9 --directed --weights=-1,2"])
def test_roles_with_random_copies(recipe):
    check_same(3, generate(recipe), "--preset", "roles", "--stability", 2, "--null", 5)


def only_error(ranks, *arguments, status=1):
    errors = [
        line
        for line in on_ranks(ranks, "kt-run", "-o", "r", *arguments, status=status)[1].splitlines()
        if ": error: " in line
    ]
    assert len(errors) == 1 and not Path("r").exists()
    return errors[0]


@pytest.mark.parametrize("ranks", [3] if SANITIZED else [1, 2, 3, 4])
def test_large_file_with_several_chunks(ranks):
    check_same(
        ranks,
        generate("er -n 300000 -m 1 --weights 1,2 --shuffle"),
        "--no-cluster",
        "--max-iter",
        4,
    )


def test_every_option():
    graph = generate("er -n 900 --directed")
    check_same(
        3,
        graph,
        "--direction",
        "both",
        "--operator",
        "normalized",
        "--centrality",
        "--perturb",
        "5,6",
        "--linkage",
        "ward",
    )
    check_same(2, generate("tree -n 200 --directed --shuffle"), "--centrality")


def test_edge_list_with_sparse_ids_and_repeats():
    lines = (f"{i * i % 401 * 10**11}\t{i % 397}\t{1 + i / 7:.3f}\n" for i in range(200000))
    check_same(3, write("g", "# Directed\nfrom\tto\tweight\n" + "".join(lines)))


def test_more_ranks_than_rows():
    check_same(4, write("g", "7 9\n"), "--centrality")
    check_same(
        4, write("g.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n1\n2\n0\n4\n5\n6")
    )


def test_one_message_from_whichever_rank_fails():
    lines = [f"{i} {i + 1}\n" for i in range(300000)]
    lines[170000] = lines[290000] = "1 2 3\n"
    assert "g:170001: expected 2 fields" in only_error(4, write("g", "".join(lines)))
    assert "more than the 3 declared" in only_error(
        2,
        write("g", "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 1\n1 3\n"),
    )
    assert "no node '99'" in only_error(2, "--perturb", 99, write("g", "1 2\n"))
    assert "no option" in only_error(3, "--nonsense", "g", status=2)


@pytest.mark.parametrize(
    "content",
    [gzip.compress(b"1 2\n"), "1 2\n2 3\n3 1\nhub 1\n", "3 2\n2\n1 3\n2\n"],
    ids=["gzip", "text names", "METIS"],
)
def test_other_inputs_are_told_how_to_convert(content):
    assert "kt-convert -o graph.mtx" in only_error(2, write("g", content))


def test_killed_rank_resumes_on_another_count():
    graph, options = (
        generate("er -n 300000 -m 1"),
        ["--resume", "--no-cluster", "--tol", 0, "--max-iter", 40],
    )
    with launch(3, "kt-run", "-o", "r", *options, graph) as job:
        while not Path("r/unfinished/store.zarr/trajectories/1.4").exists():
            assert job.poll() is None
            time.sleep(0.002)
        ranks = " ".join(
            path.read_text() for path in Path(f"/proc/{job.pid}/task").glob("*/children")
        ).split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
        assert job.wait(timeout=60) != 0 and not Path("r/run.json").exists()
    assert "resumed after column" in on_ranks(2, "kt-run", "-o", "r", *options, graph)[1]
    assert content_of("r") == content_of(run(graph, *options).path)
    assert "finished already" in on_ranks(4, "kt-run", "-o", "r", *options, graph)[1]


def test_correlations():
    result = run(generate("pa -n 1000"))
    for ranks, options in ((3, ["--top", 4]), (2, ["--min", 0.9999]), (4, ["--node", "5,2"])):
        assert (
            on_ranks(ranks, "kt-corr", *options, result.path)[0]
            == call("kt-corr", *options, result.path).stdout.decode()
        )
    on_ranks(3, "kt-corr", "--matrix", "shared.npy", result.path)
    call("kt-corr", "--matrix", "alone.npy", result.path)
    assert Path("shared.npy").read_bytes() == Path("alone.npy").read_bytes()


@pytest.mark.parametrize("variable", ["OMP_PROC_BIND=true", "OMP_PLACES=threads"])
def test_rank_keeps_its_threads_when_openmp_binds(variable, monkeypatch):
    graph = generate("pa -n 300")
    monkeypatch.setitem(ENVIRONMENT, *variable.split("="))
    on_ranks(1, "kt-run", "-o", "r", graph)
    assert Result("r").run["threads"] == run(graph).run["threads"]


def test_centrality_of_a_matrix_that_is_gathered_in_pieces():
    graph = generate("er -n 30000 -m 4 --directed --weights 1,2")
    check_same(3, graph, "--centrality", "--no-cluster", "--max-iter", 2)


@pytest.mark.parametrize("linkage", ["complete", "average", "single"])
def test_ranks_share_rounds_and_passes(linkage):
    check_same(3, generate("pa -n 6000"), "--linkage", linkage)
    signed = generate("er -n 2000 --directed --weights=-1,1")
    check_same(2, signed, "--linkage", linkage, "--max-iter", 40)


def test_ranks_share_the_chunks_and_a_sample():
    graph = generate("er -n 300000 -m 0.2 --weights 1,2")
    check_same(3, graph, "--max-iter", 3, "--sample", 2000, "--log", "--metric", "euclidean")


@pytest.mark.parametrize("direction", ["", "--directed --weights 1,2"])
def test_triangles(direction):
    check_same(3, generate(f"rmat -n 1024 {direction}"), "--operator", "triangles")


@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory counts against the limit")
def test_leader_clusters_alone_if_a_rank_might_lack_room():
    graph = generate("tree -n 250000")
    check_same(2, graph, "--memory", "330M", "--tol", 0, "--max-iter", 90)
    assert any("rank 0 clusters alone" in note for note in Result("shared.kt").run["notes"])


@pytest.mark.slow
def test_stopped_linking_resumes_on_ranks():
    graph = generate("er -n 9000 --directed --weights=-1,1")
    with subprocess.Popen(command_line("kt-run", "-q", "-t", 1, "-o", "r", graph)) as job:
        while not Path("r/unfinished/store.zarr/point_nodes/0").exists():
            assert job.poll() is None
            time.sleep(0.002)
        time.sleep(0.2)
        job.send_signal(signal.SIGINT)
    assert not Path("r/run.json").exists()
    assert "linking resumes" in on_ranks(2, "kt-run", "--resume", "-o", "r", graph)[1]
    assert content_of("r") == content_of(run(graph).path)


def test_a_knockout():
    check_same(3, generate("rmat --scale 9 --directed --weights 1,2"), "--knockout", "1,2,300")


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("er -n 300 --directed --weights=-1,1", "--top 5"),
        ("pa -n 200", "--nodes 7 --sets sets --upstream"),  # a rank has nothing to do
    ],
)
def test_screen(recipe, options):
    write("sets", "pair 3 4\n")
    arguments = [*options.split(), generate(recipe)]
    alone = call("kt-screen", "--effects", "alone.tsv", "--report", "a", *arguments).stdout.decode()
    output, log = on_ranks(3, "kt-screen", "--effects", "shared.tsv", "--report", "b", *arguments)
    assert output == alone and log.count("Influence") == 1
    assert Path("shared.tsv").read_bytes() == Path("alone.tsv").read_bytes()
    assert (
        Path("a").read_text().split("<section")[1:] == Path("b").read_text().split("<section")[1:]
    )


def test_a_screen_fails_once():
    graph = generate("pa -n 50")
    _, log = on_ranks(2, "kt-screen", "--nodes", 51, "-o", "out", graph, status=1)
    assert log.count(": error: ") == 1 and not Path("out").exists()
