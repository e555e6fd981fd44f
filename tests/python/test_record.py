"""run.json is read into typed fields: nothing wrong passes, and nothing unknown is lost."""

import json

import pytest
from harness import TREE, call, recluster, refusal, run, write


def paths_in(value, path=()):
    if isinstance(value, dict):
        children = value.items()
    else:
        children = enumerate(value[:1]) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from paths_in(child, (*path, key))


def rewrite(result, path, value):
    changed = owner = json.loads(json.dumps(result.run))
    for key in path[:-1]:
        owner = owner[key]
    if value is ...:
        del owner[path[-1]]
    else:
        owner[path[-1]] = value
    write(result.path / "run.json", json.dumps(changed))


def test_every_field_of_the_wrong_type_is_named():
    result = run(TREE, "-k", "auto", "--centrality", "--perturb", 1)
    paths = [path for path in paths_in(result.run) if path != ("format",) and len(path) < 4]
    paths = [path for path in paths if path[0] not in ("warnings", "notes") or len(path) == 1]
    assert len(paths) > 100
    for path in paths[::3]:
        rewrite(result, path, [[]])
        assert f"field '{'.'.join(map(str, path))}" in refusal("kt-corr", result.path)


@pytest.mark.parametrize(
    ("path", "value", "field"),
    [
        (("entries",), ..., "entries"),
        (("options", "linkage"), "compleet", "options.linkage"),
        (("options", "clusters"), None, "options.clusters"),
        (("nodes",), -31, "nodes"),
        (("columns",), 3, "columns"),
        (("parts", 0, "first_column"), 1, "parts"),
        (("extra_columns",), ["../delta"], "extra_columns"),
        (("points",), ..., "points"),
    ],
)
def test_field_that_cannot_be_right_is_named(path, value, field):
    result = run(TREE)
    rewrite(result, path, value)
    assert f"its field '{field}' is missing or wrong" in refusal("kt-cluster", result.path)
    call("kt-run", "--force", "-o", result.path, TREE)


def test_fields_of_a_later_release_outlast_clustering_again():
    result = run(TREE, "-k", "auto")
    later = json.loads(json.dumps(result.run))
    later["later"] = later["options"]["later"] = later["parts"][0]["later"] = [1, "x"]
    write(result.path / "run.json", json.dumps(later))
    after = recluster(result, "-k", 3, "--linkage", "ward").run
    assert after["later"] == after["options"]["later"] == after["parts"][0]["later"] == [1, "x"]
    assert after["clusters"] == 3 and "silhouettes" not in after
