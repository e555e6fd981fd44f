"""The R package against the commands and against Python. Its own tests are in bindings/r/tests."""

import os
import subprocess
from pathlib import Path

import kt
import networkx as nx
import numpy as np
import pytest
from awkward_names import NAMES
from harness import ROOT, TREE, call, content_of, generate, run, table, write
from interrupting import output_after_interrupt

pytestmark = [
    pytest.mark.skipif(
        not Path(os.environ["R_LIBS"], "kt").exists(), reason="kt is not installed for R"
    ),
    pytest.mark.filterwarnings("ignore::kt.KtWarning"),
]


def in_r(program, locale="C.UTF-8"):
    script = write("script.R", "library(kt)\n" + program)
    done = subprocess.run(
        ["Rscript", script], capture_output=True, text=True, env=os.environ | {"LC_ALL": locale}
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_its_own_tests():
    in_r((ROOT / "bindings/r/tests/against_base_r.R").read_text())


def test_the_bits_of_the_commands():
    path = generate("er -n 2000 --directed")  # R would round the last bit of some weights wrongly
    expected = run(path, "--preset", "roles", "-k", 5, "--stability", 1)
    in_r(f"""
options <- list(preset = "roles", clusters = 5, stability = 1)
result <- do.call(kt_run, c(list(Matrix::readMM("{path}")), options))
kt_save(result, "of-matrix.kt")
stored <- do.call(kt_run, c(list("{path}", output = "of-file.kt"), options))
stopifnot(identical(stored$nodes, result$nodes), identical(stored$trajectories, result$trajectories))
writeBin(c(result$trajectories, result$nodes$delta, as.hclust(result)$height), "numbers")
put <- function(table, name) write.table(table, name, sep = "\\t", row.names = FALSE)
put(result$nodes, "nodes"); put(result$clusters, "clusters")
put(kt_neighbors(result, top = 3), "kt-corr"); put(kt_screen("{path}"), "kt-screen")
put(kt_diff(result, kt_cut(result, 3)), "kt-diff"); put(kt_compare("{TREE}"), "kt-compare")
""")
    assert content_of("of-matrix.kt") == content_of("of-file.kt") == content_of(expected.path)
    numbers = [expected["trajectories"].T.ravel(), expected["delta"], expected["linkage"][:, 2]]
    assert (np.fromfile("numbers") == np.concatenate(numbers)).all()
    call("kt-cluster", "-k", 3, "of-file.kt")
    tables = {"nodes": expected.nodes, "clusters": expected.clusters}
    for command, *arguments in [
        ("kt-corr", "--top", 3, expected.path),
        ("kt-screen", path),
        ("kt-diff", expected.path, "of-file.kt"),
        ("kt-compare", TREE),
    ]:
        tables[command] = table(call(command, *arguments).stdout)
    for name, own in tables.items():
        assert list(table(name)) == list(own)
        np.testing.assert_allclose(table(name).astype(float), own.astype(float), rtol=1e-13)


@pytest.mark.parametrize("locale", ["C.UTF-8", "C"])
def test_each_language_opens_the_others_results(locale):
    graph = nx.path_graph(NAMES)
    own = kt.run(graph, clusters=3)
    own.save("python.kt")
    in_r(
        """
opened <- kt_open("python.kt")
names <- opened$nodes$node
path <- data.frame(from = head(names, -1), to = names[-1])
result <- kt_run(path, clusters = 3)
stopifnot(identical(result$nodes, opened$nodes), identical(result$clusters, opened$clusters))
kt_save(result, "r.kt")
""",
        locale,
    )
    assert list(kt.open("r.kt").labels) == NAMES and kt.open("r.kt").nodes.equals(own.nodes)


def test_an_interrupt_and_then_a_fork():
    script = f"""
library(kt)
stopped <- tryCatch(
  kt_run("{generate("pa -n 2000")}", null = 1e6, no_cluster = TRUE, progress = TRUE, quiet = TRUE),
  interrupt = function(condition) "stopped")
sizes <- parallel::mclapply(1:2, function(k) kt_run("{TREE}", threads = 2, clusters = k), mc.cores = 2)
cat(stopped, sizes[[2]]$clusters$size)
"""
    sizes = " ".join(map(str, kt.run(TREE, clusters=2).clusters["size"]))
    assert output_after_interrupt(["Rscript", write("script.R", script)]) == f"stopped {sizes}"


def test_one_version():
    assert in_r('cat(format(packageVersion("kt")))') == kt.__version__
    assert call("kt-run", "--version").stdout.split()[1].decode() == kt.__version__
