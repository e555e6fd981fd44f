import os

import pytest

os.environ["MPLBACKEND"] = "agg"
if os.environ.get("KT_TEST_DATA"):
    os.environ["KT_TEST_DATA"] = os.path.abspath(os.environ["KT_TEST_DATA"])


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
