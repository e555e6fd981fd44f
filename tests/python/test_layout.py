"""The check of the source tree notices each rule being broken."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import ROOT

VERSION = 'const char *kt_version(void) {\n    return "";\n}\n'
BREACHES = {
    "may not include job/x.h": {"src/base/sort.c": '#include "job/x.h"\n'},
    "may not include ../store/json.h": {"src/graph/rows.c": '#include "../store/json.h"\n'},
    "only store may include": {"src/report/result_page.c": "#include <jansson.h>\n"},
    "not in layers.txt": {"src/extra/new.h": "/* New. */\n"},
    "header of its own name": {"src/base/new.c": "int kt_new;\n"},
    "saying what it is for": {"src/base/new.h": "int kt_new(void);\n"},
    "kt_version belongs": {"src/job/version.c": None, "src/job/diff.c": VERSION},
    "kt_version is defined nowhere": {"src/job/version.c": None},
    "only the public headers": {"tools/kt-run.c": '#include "../src/base/sort.h"\n'},
    "--force needs backticks": {"src/base/sort.c": 'char *t = "pass `--tol` or "\n "--force";\n'},
}


def check(root):
    script = ROOT / "mk/check_layout.py"
    return subprocess.run([sys.executable, script, root], capture_output=True, text=True)


@pytest.mark.parametrize("words", BREACHES)
def test_breach_is_named(words):
    for folder in ("include", "src", "tools"):
        shutil.copytree(ROOT / folder, folder)
    for name, addition in BREACHES[words].items():
        path = Path(name)
        path.parent.mkdir(exist_ok=True)
        if addition is None:
            path.unlink()
        else:
            path.write_text((path.read_text() if path.exists() else "") + addition)
    done = check(".")
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1 and words in done.stderr
