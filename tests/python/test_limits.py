"""Under a batch system's limits and signals, a command finishes or stops with a clear error."""

import resource
import signal
import subprocess

import pytest
from harness import SANITIZED, command_line, content_of, generate, run

unsanitized = pytest.mark.skipif(SANITIZED, reason="a sanitizer maps terabytes")


def limited(kilobytes, kinds, *line):
    def limit():
        for kind in kinds:
            resource.setrlimit(kind, (kilobytes * 1024,) * 2)

    return subprocess.run(
        command_line(*line), preexec_fn=limit, capture_output=True, text=True, timeout=120
    )


@unsanitized
@pytest.mark.parametrize(
    "kinds",
    [[resource.RLIMIT_AS], [resource.RLIMIT_DATA], [resource.RLIMIT_AS, resource.RLIMIT_STACK]],
    ids=["virtual", "data", "virtual and stack"],
)
@pytest.mark.slow
def test_any_limit_on_virtual_memory(kinds):
    graph = generate("pa -n 3000")
    expected, statuses = content_of(run(graph, "--centrality").path), []
    for kilobytes in [*range(60_000, 760_000, 35_000), 700_000, 2_000_000]:
        done = limited(
            kilobytes, kinds, "kt-run", "-q", "--centrality", "--force", "-o", "r", graph
        )
        statuses.append(done.returncode)
        if done.returncode == 0:
            assert content_of("r") == expected
        elif done.returncode == 127:  # before any of kt runs
            assert "error while loading shared libraries" in done.stderr
        else:
            assert (
                done.returncode == 1 and "kt-run: error:" in done.stderr and "memory" in done.stderr
            )
    assert 1 in statuses and statuses[-1] == 0


@pytest.mark.parametrize(
    ("line", "stage"),
    [
        (
            ["kt-compare", "--lhn-limit", 20000, "--max-iter", 2, "graph1.mtx"],
            "finding the centrality",
        ),
        (["kt-compare", "--lhn-of", 1, "--alpha", 0.99999, "graph1.mtx"], "largest eigenvalue"),
    ],
)
def test_signal_stops_lhn(line, stage):
    generate("pa -n 9000")
    with subprocess.Popen(command_line(*line), stderr=subprocess.PIPE, text=True) as job:
        assert any(stage in said for said in job.stderr)
        job.send_signal(signal.SIGTERM)
        assert job.wait(timeout=60) == 1 and "stopped on request" in job.stderr.read()
