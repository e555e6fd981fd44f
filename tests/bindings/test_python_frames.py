"""DataFrames, against the files that they are saved as."""

import io
import warnings

import kt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graph_checks import STEPS, check, warnings_of
from harness import run

pytestmark = pytest.mark.filterwarnings("ignore::kt.KtWarning")


def columns_to_pick(seed, rows):
    random = np.random.default_rng(seed)
    first, second = random.integers(100, 130, (2, rows))
    genes, regulators = ([f"g{number}" for number in end] for end in (first, second))
    return {
        **dict.fromkeys(["source", "node1", "user", "a"], first),
        **dict.fromkeys(["target", "node2", "movie", "b"], second),
        **dict.fromkeys(["gene", "Interactor A"], genes),
        **dict.fromkeys(["tf", "Interactor B"], regulators),
        **dict.fromkeys(["weight", "w", "importance"], random.integers(1, 9, rows) / 4),
        **dict.fromkeys(["index", "Unnamed: 0"], np.arange(rows)),
        "sign": random.choice([-1, 1], rows),
        "pvalue": 10 ** -random.uniform(0, 12, rows),
        "year": random.integers(1990, 2020, rows),
        "date": pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(0, 99, rows), "D"),
        "type": random.choice(["Directed", "Directed"], rows),
        "note": random.choice(['a "b"', "c\td", None], rows),
    }


@pytest.mark.parametrize(
    "layout",
    [
        "gene,tf",
        "gene,tf,importance",
        "gene,tf,importance,sign",
        "index,a,b",
        "Unnamed: 0,a,b,w",
        "date,node1,node2",
        "a,b,year",
        "a,b,pvalue",
        "weight,note,target,source",
        "source,target,type",
        "Interactor A,note,Interactor B,w",
        "user,movie,w",
    ],
)
@pytest.mark.parametrize("rows", [60, 1500])
def test_columns_are_chosen_and_doubted_as_in_a_file(layout, rows):
    frame = pd.DataFrame(columns_to_pick(len(layout), rows))[layout.split(",")]
    frame.to_csv("edges.csv", index=False)
    for options in ({}, {"directed": True}, {"bipartite": True, "null": 2}):
        expected, found = kt.run("edges.csv", header=True, **options), kt.run(frame, **options)
        assert found.nodes.equals(expected.nodes)
        assert np.array_equal(found.trajectories, expected.trajectories)
        assert warnings_of(frame, **options) == warnings_of("edges.csv", header=True, **options)


def test_a_regulator_is_the_source():
    frame = pd.DataFrame({"gene": ["b", "c"], "tf": "a"})
    check(kt.run(frame, directed=True, **STEPS), np.outer([1, 0, 0], [0, 1, 1]), "abc", True)


@pytest.mark.parametrize("title", ['my "w" \\ c', 3, "3", "", "none", " my w ", "w" * 100])
def test_the_option_that_a_warning_gives_can_be_pasted(title):
    frame = pd.DataFrame(columns_to_pick(1, 60))[["source", "target", "note", "w"]]
    frame = frame.rename(columns={"w": title})
    option = warnings_of(frame).split("; pass ")[1].split(" to take it")[0]
    expected = kt.run(frame.rename(columns={title: "weight"})).nodes
    assert kt.run(frame, **eval(f"dict({option})")).nodes.equals(expected)


def test_flags_are_no_weights_unless_they_are_named():
    frame = pd.DataFrame({"from": list("aab"), "to": list("bcc"), "seen": [True, True, False]})
    assert 'pass weight="seen" to keep only those that are true' in warnings_of(frame)
    assert kt.run(frame, weight="seen").trajectories[:, 1].argmax() == 0


def test_a_table_that_is_no_list_of_edges_is_refused():
    matrix = nx.to_pandas_adjacency(nx.lollipop_graph(4, 4), dtype=int).rename(
        index="n{}".format, columns="n{}".format
    )
    for near_matrix in (matrix.reset_index(), matrix.iloc[:-1], matrix.reset_index(drop=True)):
        with pytest.raises(ValueError, match=r'seems to hold a matrix.*format="table"'):
            kt.run(near_matrix)
    with pytest.raises(ValueError, match="same labels as its index"):
        kt.run(matrix.iloc[:-1], format="table")
    nearest = (np.arange(40)[:, None] + [0, 1, 3, 7]) % 40
    lists = pd.DataFrame(nearest, columns=["node", "neighbor1", "neighbor2", "neighbor3"])
    with pytest.raises(ValueError, match="a node and its neighbours"):
        kt.run(lists)
    assert kt.run(lists, source="node", target="neighbor1", weight=None).info["edges"] == 40


def read(text, **options):
    return pd.read_csv(io.StringIO(text), sep=" ", **options)


def test_frames_that_may_not_be_what_was_meant():
    similar = pd.DataFrame(np.corrcoef(np.random.default_rng(1).random((20, 30))))
    melted = similar.where(similar > 0.5).melt(ignore_index=False, value_name="r").reset_index()
    counts = pd.crosstab(pd.Series(list("aabbbccdddd")), pd.Series(list("xyxzzyzxxyz")))
    for frame, words in [
        (melted.set_axis(["level_0", "level_1", 0], axis=1), "'0' is mostly empty"),
        (read("7 8\n8 9\n9 5\n9 7\n"), "a first edge was taken for the header"),
        (read("from to\na b\nb c\nc a\n", header=None), "looks like a header"),
    ]:
        assert words in warnings_of(frame)
    with (
        pytest.raises((ValueError, kt.KtWarning), match='format="table"'),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("error")
        kt.run(counts, bipartite=True)
    with pytest.raises(ValueError, match="could be edges or a matrix"):
        kt.run(read("1 2 5\n2 3 1\n3 4 2\n", header=None))
    with pytest.raises(ValueError, match="holds lists"):
        kt.run(
            pd.DataFrame({"tf": ["a", "b"], "target": [["b", "c"], ["c"]]}),
            source="tf",
            target="target",
        )


@pytest.mark.parametrize("text", ["a b 5\nb c 1\nc d 2\n", "0 1\n1 2\n2 0\n2 3\n3 4\n"])
def test_a_frame_without_a_header_is_not_doubted(text):
    assert "confirm the ends" not in warnings_of(read(text, header=None))
    assert kt.run(read(text, header=None)).info["edges"] == text.count("\n")


def test_weights_beside_other_columns():
    frame = pd.DataFrame({"from": list("abc"), "to": list("bcd"), "weight": [1.0, 2, 1]})
    expected = kt.run(frame.assign(weight=[2, -1, 2])).nodes
    worded = frame.drop(columns="weight").assign(how=["up, strong", "down", "up, strong"])
    for graph, weight_map in [
        (frame.assign(weight=[2, -1, 2], more=[{"k": 1}] * 3), None),
        (frame.assign(kind=list("xyx")), {1: 2, 2: -1}),
        (worded, {"up, strong": 2, "down": -1}),
    ]:
        assert kt.run(graph, weight_map=weight_map).nodes.equals(expected)
    with pytest.raises(ValueError, match="a DataFrame: source: there is no column 'x'; it has 3"):
        kt.run(frame, source="x")


def test_a_number_finds_its_node_beside_names():
    result = kt.run(
        pd.DataFrame({"from": list("aab"), "to": [3, 4, 4]}), bipartite=True, init={3: 2}
    )
    assert result.trajectories_of([3, "4"]).iloc[:, 0].tolist() == pytest.approx(
        np.array([2, 1]) / 7**0.5
    )


def test_sides_with_ids_as_floats():
    frame = pd.DataFrame({"user": [1.0, 2.0], "movie": [1, 1]})
    assert list(kt.run(frame, bipartite=True).labels) == ["L1", "R1", "L2"]


def test_a_table_of_two_kinds_of_node():
    visits = pd.DataFrame([[2, 0, 1], [1, 1, 0]], ["bee", "fly"], list("xyz"), dtype="Int64")
    one_way = np.pad(visits.to_numpy(float), [(0, 3), (2, 0)])
    result = kt.run(visits, format="table", bipartite=True, **STEPS)
    check(result, one_way + one_way.T, ["bee", "fly", *"xyz"], False)


def test_a_frame_of_edges_is_read_as_its_file_is():
    random = np.random.default_rng(2)
    numbers = pd.DataFrame(random.integers(100, 130, (80, 2)), columns=["source", "target"])
    numbers["weight"] = random.integers(1, 9, 80) / 4
    words = numbers.assign(
        source="g" + numbers.source.astype(str), target="g" + numbers.target.astype(str)
    )
    for frame in (numbers, words, words[["weight", "target", "source"]]):
        for options in ({}, {"directed": True}):
            frame.to_csv("edges.csv", index=False)
            expected, found = (
                run("edges.csv", *(f"--{name}" for name in options)),
                kt.run(frame, **options),
            )
            assert list(map(str, found.labels)) == list(expected.nodes.node)
            assert (found.trajectories == expected["trajectories"]).all()


def test_columns_and_categories():
    nodes = pd.CategoricalDtype(["lonely", "c", "b", "a"])
    frame = pd.DataFrame({"how": ["up", "down", "up"], "tf": list("abc"), "gene": list("bca")})
    frame = frame.astype({"tf": nodes, "gene": nodes})
    options = {"source": "tf", "target": "gene", "weight_map": {"up": 2, "down": -1}}
    matrix = np.zeros((4, 4))
    matrix[[3, 2, 1], [2, 1, 3]] = 2, -1, 2
    check(kt.run(frame, directed=True, **options, **STEPS), matrix, list(nodes.categories), True)
    graph = nx.path_graph("cab")
    check(
        kt.run(nx.to_pandas_adjacency(graph)[list("abc")], **STEPS),
        nx.to_numpy_array(graph),
        "cab",
        False,
    )


@pytest.mark.parametrize("columns", [["target", "tf"], ["To", "tf"], ["gene", "from"]])
def test_a_lone_name_of_an_end_is_followed(columns):
    frame = pd.DataFrame([["b", "a"], ["c", "a"]], columns=columns)
    star = np.array([[0, 1, 1], [0, 0, 0], [0, 0, 0]])
    assert np.array_equal(kt.run(frame, directed=True).trajectories, kt.run(star).trajectories)


@pytest.mark.parametrize("other", [np.float64, np.uint64])
def test_large_ids_stay_apart(other):
    frame = pd.DataFrame({"source": [2**53 + 1, 2**53, 1], "target": np.array([1, 2, 2], other)})
    assert kt.run(frame).labels.tolist() == [1, 2, 2**53, 2**53 + 1]


def test_a_matrix_from_read_csv_has_text_for_its_columns():
    matrix = nx.to_numpy_array(nx.lollipop_graph(3, 2))
    frame = pd.DataFrame(matrix, columns=list("01234")).iloc[:, ::-1]
    check(kt.run(frame, **STEPS), matrix, range(5), False)
