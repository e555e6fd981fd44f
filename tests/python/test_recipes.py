"""The docs' recipes, run as they are written, and the scripts that users are pointed to."""

import os
import re
import shutil
import subprocess
from itertools import cycle
from pathlib import Path

import pytest
from harness import BUILD, ROOT, TREE, Result, call, data, run, table, write

ENVIRONMENT = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "MPLBACKEND": "agg"}


def blocks(page, language):
    return "".join(
        re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    )


def run_shell(page):
    subprocess.run(["sh", "-ec", blocks(page, "sh")], env=ENVIRONMENT, check=True)


@pytest.fixture
def genes():
    """A small network in the layout of TRRUST."""
    names = ["TP53", "NA", "5'UTR", *(f"G{i}" for i in range(97))]
    edges = (
        call("kt-gen", "er", "-n", 100, "-m", 3, "--directed", "--format", "edgelist")
        .stdout.decode()
        .splitlines()[1:]
    )
    write(
        "trrust_rawdata.human.tsv",
        "".join(
            "\t".join(names[int(end) - 1] for end in edge.split()) + f"\t{kind}\t1\n"
            for edge, kind in zip(edges, cycle(["Activation", "Repression", "Unknown"]))
        ),
    )
    run_shell("recipes.md")


def test_the_walk_through_runs_on_any_such_file(genes):
    assert Result("roles.kt").run["clusters"] == 6 and Path("roles.graphml").exists()


def test_what_the_walk_through_says_of_trrust():
    shutil.copy(data("bio/trrust_rawdata.human.tsv"), ".")
    run_shell("recipes.md")
    roles, signed = Result("roles.kt"), Result("signed.kt")
    broad = ["TP53", "SP1", "NFKB1"]
    assert len(roles.nodes) == 2862 and set(roles.nodes.set_index("node").cluster[broad]) == {6}
    assert roles.clusters.mean_in_degree[:3].is_monotonic_increasing
    assert list(roles.clusters.mean_out_degree > 1) == [False] * 3 + [True] * 3
    assert roles.run["stability_verdict"] == "all 6 clusters hold"
    assert signed.nodes.set_index("node").cluster[broad].nunique() == 1
    assert "clusters 1, 2 and 3 are doubtful" in signed.run["stability_verdict"]

    ranked = table("regulators.tsv").set_index("node")
    assert len(ranked) == 795 and list(ranked.index[:3]) == ["SP1", "RELA", "NFKB1"]
    assert set(ranked.degree.nlargest(3).index) == set(ranked.index[:3])
    assert round(ranked.corr("spearman").influence.degree, 2) == 0.86
    assert ranked.degree[:60].NFATC1 == 7

    for name in ("tp53.tsv", "tp53-known.tsv"):
        effects = table(name).set_index("node").effect
        assert effects[["BBC3", "BAX", "MDM2"]].min() > 0 > effects[["BCL2", "BIRC5"]].max()
        assert abs(effects.CDKN1A) < 0.01
    regulators = table("trrust_rawdata.human.tsv").groupby("gene_symbol").TF.agg(set)
    orphans = set(regulators.index[regulators == {"TP53"}])
    assert set(table("lost.tsv").query("why == 'lost_edges_in'").node) == orphans | {"TP53"}
    assert len(orphans) == 26 and {"E2F7", "MDM4"} <= orphans
    assert table("tp53.tsv").node[0] in orphans

    tested = Result("tested.kt").nodes.set_index("node")
    assert tested.delta.idxmax() == "SP1" and tested.delta_p.SP1 > 0.05
    assert tested.delta_z.idxmax() == "RAD51" and tested.delta_q.min() > 0.05


def test_the_examples_of_the_screen():
    write("genes.tsv", "TP53\tCDKN1A\tActivation\nTP53\tBCL2\tRepression\nSP1\tBAX\tActivation\n")
    write("pathways.gmt", "stress\tna\tTP53\tATM\n")
    run_shell("screen.md")
    assert table("effects.tsv").set_index("node").effect.BCL2 == -0.5
    assert table("causes.tsv").node.tolist() == ["TP53"]


def test_short_examples():
    Path("datasets").symlink_to(ROOT / "datasets")
    run(TREE).path.rename("big.kt")
    for page in ("perturbation.md", "compare.md", "reports.md", "clustering.md"):
        run_shell(page)
    assert Path("four.svg").exists() and Path("figures/network.svg").exists()


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_download():
    listing = write(
        "list.tsv",
        f"name\tnodes\tedges\tabout\turl\ntree\t31\t30\ta tree\t{TREE.as_uri()}\ngone\t1\t1\t\t{TREE.as_uri()}.gone\n",
    )

    def download(name):
        return subprocess.run(
            [ROOT / "datasets/download", name],
            env={**os.environ, "KT_DATASETS": listing, "KT_DOWNLOADS": "got"},
        ).returncode

    assert download("tree") == 0 and Path("got/tree31.mtx").read_bytes() == TREE.read_bytes()
    assert (
        download("gone") != 0 and download("unlisted") == 2 and os.listdir("got") == ["tree31.mtx"]
    )


def test_roles_and_trust():
    call("kt-gen", "pa", "-n", 150, "--format", "edgelist", "-o", "graph.tsv")
    run_shell("roles.md")
    run_shell("trust.md")
    assert table("features.tsv").shape == (150, 1 + 168)
