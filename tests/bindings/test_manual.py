"""The manual's Python and R, run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import ROOT, call, data, generate, write

PROGRAMS = {"python": sys.executable, "r": "Rscript"}


def output_of(page, language):
    if language == "r" and not Path(os.environ["R_LIBS"], "kt").exists():
        pytest.skip("kt is not installed for R")
    blocks = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)
    assert blocks
    return subprocess.check_output(
        [PROGRAMS[language], write("script", "".join(blocks))], text=True
    )


@pytest.mark.parametrize("language", PROGRAMS)
def test_readme(language):
    generate("pa -n 300").rename("big.mtx")
    output_of("README.md", language)
    assert "8 clusters" in Path("roles.html").read_text()


@pytest.mark.parametrize("language", PROGRAMS)
def test_the_analysis_of_trrust(language):
    shutil.copy(data("bio/trrust_rawdata.human.tsv"), ".")
    printed = output_of(f"docs/{language}.md", language)
    assert all(word in printed for word in ("all 6 clusters hold", "SP1", "MDM4"))
    assert "2,862 nodes" in Path("roles.html").read_text()


def test_the_classifier():
    call("kt-gen", "pa", "-n", 150, "--format", "edgelist", "-o", "graph.tsv")
    write("labels.tsv", "node\tlabel\n" + "".join(f"{n}\t{n <= 50}\n" for n in range(1, 151)))
    accuracy = output_of("docs/roles.md", "python")
    assert float(accuracy) > 0.75  # the early nodes of such a graph are its hubs
