"""Matrices and lists of neighbours, as NumPy, pandas, SciPy and networkx write them."""

import io
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from entries import both_ways, entries_of, one_way, read
from harness import call, refusal, write


def random_matrix(rows, columns, symmetric=False, density=0.4, seed=3):
    random = np.random.default_rng(seed)
    matrix = (
        random.integers(1, 40, (rows, columns)) / 4 * (random.random((rows, columns)) < density)
    )
    np.fill_diagonal(matrix, 0)
    return np.maximum(matrix, matrix.T) if symmetric else matrix


def named(matrix, rows, columns):
    return {(rows[i], columns[j]): matrix[i, j] for i, j in zip(*matrix.nonzero(), strict=True)}


def numbers(count, prefix=""):
    return [f"{prefix}{i + 1}" for i in range(count)]


def sides(entries):
    return both_ways(*[(a, b, weight) for (a, b), weight in entries.items()])


@pytest.mark.parametrize("size", [6, 40, 900])
@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("labels", ["none", "columns", "rows", "counted columns", "counted rows"])
def test_square_table(size, symmetric, labels):
    matrix = random_matrix(size, size, symmetric, density=min(0.5, 9 / size))
    names = numbers(size) if labels == "none" else numbers(size, "g")
    frame = pd.DataFrame(
        matrix,
        index=None if "columns" in labels else names,
        columns=None if "rows" in labels else names,
    )
    text = frame.to_csv(
        index=labels in ("rows", "counted rows", "counted columns"),
        header=labels not in ("none", "rows"),
    )
    assert read(text) == (named(matrix, names, names), [])


def test_table_as_numpy_saves_it():
    matrix = random_matrix(12, 12)
    np.savetxt("saved", matrix)
    assert read(Path("saved").read_text()) == (named(matrix, numbers(12), numbers(12)), [])


def test_half_a_table():
    text = "0 1 1 1 0\n0 0 1 0 0\n0 0 0 0 1\n0 0 0 0 1\n0 0 0 0 0\n"
    assert "--undirected" in read(text)[1][0]
    assert entries_of(text, "g", "--undirected") == both_ways("12", "13", "14", "23", "35", "45")


def test_missing_values_in_a_table():
    text = ",a,b,c\na,NA,1,NA\nb,1,NA,2\nc,NA,2,NA\n"
    assert "row 1 of the table has NA" in refusal("kt-convert", write("g", text))
    assert entries_of(text, "g", "--weight-map", "NA=0") == both_ways("ab", ("b", "c", 2))


def test_table_with_a_name_twice():
    text = "a,0,1,1\nb,1,0,1\na,1,1,0\n"
    assert "the same name" in refusal("kt-convert", "--format", "table", write("g", text))


@pytest.mark.parametrize("shape", [(9, 5), (5, 9), (8, 8), (1200, 7)])
@pytest.mark.parametrize("has_names", [False, True])
def test_table_of_two_sides(shape, has_names):
    matrix = random_matrix(*shape)
    rows = numbers(shape[0], "bee" if has_names else "L")
    columns = numbers(shape[1], "plant" if has_names else "R")
    text = pd.DataFrame(matrix, rows, columns).to_csv(index=has_names, header=has_names)
    assert entries_of(text, "g", "--bipartite") == sides(named(matrix, rows, columns))
    if has_names or shape[0] != shape[1]:
        assert "--bipartite" in refusal("kt-convert", "g")


@pytest.mark.parametrize("kind", [np.asarray, sp.coo_array])
@pytest.mark.parametrize("shape", [(7, 4), (4, 7), (5, 5)])
def test_matrix_market_of_two_sides(kind, shape):
    matrix = random_matrix(*shape)
    scipy.io.mmwrite("saved.mtx", kind(matrix))
    expected = named(matrix, numbers(shape[0], "L"), numbers(shape[1], "R"))
    text = Path("saved.mtx").read_text()
    assert entries_of(text, "g", "--bipartite") == sides(expected)
    assert entries_of(text, "g", "--bipartite", "--directed") == expected


def npz(matrix, **options):
    saved = io.BytesIO()
    sp.save_npz(saved, matrix, **options)
    return saved.getvalue()


def arrays(**members):
    saved = io.BytesIO()
    np.savez(saved, **members)
    return saved.getvalue()


@pytest.mark.parametrize("kind", [sp.csr_array, sp.csc_array, sp.coo_array, sp.csr_matrix])
@pytest.mark.parametrize("dtype", ["f8", "f4", "i1", "i8", "u2", "?"])
def test_npz(kind, dtype):
    matrix = (random_matrix(30, 30) * (-4 if dtype[0] == "i" else 4)).astype(dtype)
    expected = named(matrix, numbers(30), numbers(30))
    assert read(npz(kind(matrix), compressed=dtype != "f4")) == (expected, [])


def test_npz_is_undirected_only_if_symmetric():
    matrix = random_matrix(700, 700, symmetric=True)  # more entries than a block holds
    done = call("kt-convert", "-", input=npz(sp.csc_array(matrix)))
    assert b"symmetric" in done.stdout.splitlines()[0]
    assert (scipy.io.mmread(io.BytesIO(done.stdout)).toarray() == matrix).all()
    assert entries_of(npz(sp.csr_array([[0, 1], [2, 0]]))) == one_way("12", ("2", "1", 2))


def test_npz_of_two_sides():
    matrix = random_matrix(4, 7)
    content = npz(sp.csc_array(matrix))
    expected = sides(named(matrix, numbers(4, "L"), numbers(7, "R")))
    assert entries_of(content, "g", "--bipartite") == expected
    assert "--bipartite" in refusal("kt-convert", "g")


CSR = {"format": "csr", "shape": [2, 2], "data": [1.5], "indices": [1], "indptr": [0, 1, 1]}


def test_npz_in_other_layouts():
    expected = one_way(("1", "2", 1.5))
    assert entries_of(arrays(**{**CSR, "data": np.array([1.5], ">f8")})) == expected
    assert entries_of(arrays(format="coo", shape=[2, 2], data=[1.5], coords=[[0], [1]])) == expected
    nested = io.BytesIO()
    with zipfile.ZipFile(nested, "w") as archive:
        archive.writestr("data/graph.npz", arrays(**CSR))
    assert entries_of(nested.getvalue()) == expected


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "bsr"}, ".tocsr()"),
        ({"indices": [2]}, "outside its shape"),
        ({"indices": [-1]}, "outside its shape"),
        ({"indptr": [0, 2, 1]}, "does not rise"),
        ({"indptr": [0, 1]}, "does not fit"),
        ({"data": [np.nan]}, "NaN"),
        ({"data": [1j]}, "complex"),
        ({"shape": [2]}, "two dimensions"),
    ],
)
def test_wrong_npz(change, cause):
    assert cause in refusal("kt-convert", write("g", arrays(**{**CSR, **change})))


def test_other_arrays_are_named():
    assert "'x.npy'" in refusal("kt-convert", write("g", arrays(x=np.eye(3))))


@pytest.mark.parametrize("size", [30, 5000])
@pytest.mark.parametrize("separator", [" ", ",", "\t"])
@pytest.mark.parametrize("prefix", ["", "n"])
def test_adjacency_list_as_networkx_writes_it(size, separator, prefix):
    graph = nx.barabasi_albert_graph(size, 2, seed=4)
    graph.add_node(size)
    graph = nx.relabel_nodes(graph, lambda node: f"{prefix}{node}")
    nx.write_adjlist(graph, "saved", delimiter=separator)
    assert read(Path("saved").read_text()) == (both_ways(*graph.edges), [])
    assert len(pd.read_csv("names.tsv", sep="\t")) == size + 1


LISTS = {"1": "234", "2": "13", "3": "1", "4": "", "5": "1234"}


@pytest.mark.parametrize(
    "line",
    [
        lambda node, others: f"{node}: {' '.join(others)}",
        lambda node, others: f"{node}\t{','.join(others)}",
        lambda node, others: f'{node},"{list(map(int, others))}"',
        lambda node, others: ";".join([node, *others, "", "", "", ""][:5]),
    ],
)
def test_other_spellings_of_lists(line):
    text = "".join(line(node, others) + "\n" for node, others in LISTS.items())
    expected = one_way(*[(node, other) for node, others in LISTS.items() for other in others])
    assert entries_of(text, "g", "--directed") == expected


@pytest.mark.parametrize("size", [50, 20000])
@pytest.mark.parametrize("header", [False, True])
def test_table_of_nearest_neighbours(size, header):
    random = np.random.default_rng(5)
    neighbours = (np.arange(size)[:, None] + random.integers(1, size, (size, 5))) % size
    text = pd.DataFrame(neighbours).to_csv(header=header)
    expected = one_way(*[(str(i), str(j)) for i, row in enumerate(neighbours) for j in row])
    entries, warnings = read(text, "g", "--directed")
    assert entries == expected and "--format adjlist" in warnings[0]
    assert read(text, "g", "--directed", "--format", "adjlist") == (expected, [])


def test_header_that_numbers_the_neighbours():
    text = "tf,target1,target2\na,b,c\nb,c,NA\nd,a,\n"
    assert read(text, "g", "--directed") == (one_way("ab", "ac", "bc", "da"), [])
