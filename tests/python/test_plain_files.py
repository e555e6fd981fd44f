"""A result's tables, store and exported files, read as docs/results.md describes them, without kt."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from awkward_names import NAMES, write_graph
from harness import call, run, write

READERS = {
    "python": r"""
import re

import pandas as pd
import zarr
from scipy.cluster.hierarchy import fcluster


def exact(name):  # undoes the spelling of a name in a table
    name = re.sub(r"^'(?='*[=+@-])", "", name)
    return re.sub(r"\\(u....|.)", lambda escape: escape[0].encode().decode("unicode_escape"), name)


nodes = pd.read_csv("genes.kt/nodes.tsv", sep="\t", dtype={"node": str}, keep_default_na=False)
nodes.index = nodes.pop("node").map(exact)
store = zarr.open_group("genes.kt/store.zarr", mode="r")
trajectories = pd.DataFrame(store["trajectories"][:], index=nodes.index)
tree = store["linkage"][:]

nodes["finer"] = fcluster(tree, 20, "maxclust")
""",
    "r": r"""
exact <- function(names) {  # undoes the spelling of names in a table
  names <- sub("^'('*[=+@-])", "\\1", names)
  found <- gregexpr("\\\\(u....|.)", names)
  regmatches(names, found) <- lapply(regmatches(names, found), vapply, function(escape) {
    str2lang(paste0('"', escape, '"'))
  }, "")
  names
}
read_table <- function(path, column) {  # a node may be called NA, TRUE or 007
  table <- read.delim(path, colClasses = "character", na.strings = "", encoding = "UTF-8")
  numbers <- names(table) != column
  table[numbers] <- lapply(table[numbers], type.convert, as.is = TRUE)
  table[[column]] <- exact(table[[column]])
  table
}
nodes <- read_table("genes.kt/nodes.tsv", "node")
clusters <- read_table("genes.kt/clusters.tsv", "exemplar")

merges <- read.delim("genes-for-r/merges.tsv")
tree <- structure(class = "hclust", list(
  merge = cbind(merges$left, merges$right), height = merges$height,
  order = read.delim("genes-for-r/order.tsv")$row, labels = nodes$node, method = "complete"))
plot(tree, labels = FALSE)

file <- "genes-for-r/trajectories.npy"  # 128 bytes of header, then doubles by column
values <- readBin(file, "double", file.size(file) / 8, endian = "little")[-(1:16)]
trajectories <- matrix(values, nrow(nodes), dimnames = list(nodes$node, NULL))
""",
}


@pytest.fixture
def genes():
    edges = call("kt-gen", "er", "-n", 100, "-m", 3, "--directed", "--format", "edgelist").stdout
    lines = (line.split() for line in edges.decode().splitlines()[1:])
    graph = write("genes.tsv", "".join(f"G{a}\tG{b}\n" for a, b in lines))
    run(graph, "--directed", "--direction", "both", "-k", 6).path.rename("genes.kt")
    call("kt-export", "genes.kt", "genes-for-r")


@pytest.mark.parametrize("major", ["2", "3"])
def test_python(genes, major):
    checks = f"""
assert zarr.__version__.startswith("{major}") and list(store["names"][:]) == list(nodes.index)
assert abs(trajectories.iloc[:, -1] - nodes.final).max() < 1e-14 and nodes.finer.max() == 20
assert pd.crosstab(fcluster(tree, 6, "maxclust"), nodes.cluster.values).astype(bool).sum().sum() == 6
"""
    older = Path(sys.prefix, "zarr2")
    if major == "3" and sys.version_info < (3, 11):
        pytest.skip("zarr 3 needs Python 3.11")
    path = {"PYTHONPATH": str(older)} if major == "2" else {}
    subprocess.run(
        [sys.executable, "-c", READERS["python"] + checks],
        env=os.environ | path,
        check=True,
    )


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r(genes):
    checks = """
own <- hclust(as.dist(1 - cor(t(trajectories))), "complete")
stopifnot(max(abs(own$height - tree$height)) < 1e-9, cutree(own, 6) == cutree(tree, 6),
          sum(table(cutree(tree, 6), nodes$cluster) > 0) == 6,
          order.dendrogram(as.dendrogram(tree)) == tree$order, sum(clusters$size) == nrow(nodes))
"""
    subprocess.run(["Rscript", write("reader.R", READERS["r"] + checks)], check=True)


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_tables_give_back_the_exact_names(language):
    if language == "r" and not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    run(write_graph("g.gml"), "-k", 99).path.rename("genes.kt")
    call("kt-export", "genes.kt", "genes-for-r")
    program, listing = {
        "python": (sys.executable, "for name in nodes.index: print(*map(ord, name))"),
        "r": (
            "Rscript",
            "stopifnot(clusters$exemplar %in% nodes$node)\nfor (name in nodes$node) cat(utf8ToInt(name), '\\n')",
        ),
    }[language]
    script = write("reader", READERS[language] + listing)
    printed = subprocess.check_output(
        [program, script], env=os.environ | {"LC_ALL": "C.UTF-8"}, text=True
    )
    assert [
        "".join(chr(int(code)) for code in line.split()) for line in printed.splitlines()
    ] == NAMES
