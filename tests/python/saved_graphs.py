"""Random graphs, saved in random but plain ways, each with the entries that it means."""

import random
from dataclasses import dataclass

import networkx as nx

FAMILIES = {
    "random": lambda n, seed: nx.gnm_random_graph(n, 3 * n, seed),
    "dense": lambda n, seed: nx.gnp_random_graph(min(n, 120), 0.7, seed),
    "attached": lambda n, seed: nx.barabasi_albert_graph(n, 2, seed),
    "tree": lambda n, seed: nx.barabasi_albert_graph(n, 1, seed),
    "path": lambda n, _: nx.path_graph(n),
    "ring": lambda n, _: nx.cycle_graph(n),
    "star": lambda n, _: nx.star_graph(n),
    "small world": lambda n, seed: nx.watts_strogatz_graph(n, 4, 0.2, seed),
    "two sides": lambda n, seed: nx.bipartite.gnmk_random_graph(n // 4 + 2, n, 2 * n, seed),
}
NAMES = {
    "from 0": lambda node, _: str(node),
    "from 1": lambda node, _: str(node + 1),
    "sparse": lambda node, seed: str((node * 7919 + seed) * 104729 % 99991),
    "long": lambda node, seed: str(10**17 + (node + seed) * 1000003**2 % 10**16),
    "genes": lambda node, _: "ABCDKMSTZ"[node % 9] + "RLPGF"[node % 5] + str(node),
    "proteins": lambda node, _: f"9606.ENSP{node * 37:011}",
    "words": lambda node, _: "".join(
        "bdgklmr"[int(d) % 7] + "aeiou"[int(d) % 5] for d in str(node)
    ),
}
WEIGHTS = {
    "none": None,
    "ones": lambda _: 1,
    "counts": lambda draw: int(draw.paretovariate(1.2)),
    "up to 10": lambda draw: draw.randint(1, 10),
    "up to 1000": lambda draw: draw.randint(150, 999),
    "fractions": lambda draw: round(draw.uniform(0.01, 1), 4),
    "signed": lambda draw: round(draw.gauss(0, 1), 5),
    "signs": lambda draw: draw.choice([-1, 1]),
    "amounts": lambda draw: int(10 ** draw.uniform(2, 10)),
}
HEADERS = [
    None,
    None,
    None,
    ("source", "target", "weight"),
    ("from", "to", "value"),
    ("Gene1", "Gene2", "score"),
    ("node_a", "node_b", "w"),
    ("TF", "Target", "importance"),
    ("protein1", "protein2", "combined_score"),
]
# Columns that are neither an end nor a weight: a name, and the value in a row.
REMARKS = {
    "type": lambda _, draw: draw.choice(["binds", "activates", "inhibits"]),
    "database": lambda _, draw: draw.choice(["KEGG", "Reactome"]),
    "timestamp": lambda row, _: 1500000017 + 61 * row,
    "pmid": lambda _, draw: draw.randint(10**7, 3 * 10**7),
    "edge_id": lambda row, _: row + 1,
}


@dataclass
class Saved:
    recipe: str
    text: str
    entries: dict


def saved_graph(seed):
    """The entries are those of the graph as directed."""
    draw = random.Random(seed)
    family, names, weights = (draw.choice(list(kinds)) for kinds in (FAMILIES, NAMES, WEIGHTS))
    size = draw.choice([8, 15, 40, 200, 3000])
    edges = list(FAMILIES[family](size, seed).edges)
    order = draw.choice(["as made", "sorted", "shuffled", "turned"])
    if order == "shuffled":
        draw.shuffle(edges)
    if order == "turned":
        edges = [(b, a) for a, b in edges]
    if order != "as made" and order != "shuffled":
        edges.sort()

    name, weigh = NAMES[names], WEIGHTS[weights]
    rows = [[name(a, seed), name(b, seed), *([weigh(draw)] if weigh else [])] for a, b in edges]
    entries = {(row[0], row[1]): row[2] if weigh else 1 for row in rows}
    header = draw.choice(HEADERS)
    if header:
        header = list(header[: len(rows[0])])
        # A weight without a usual name must be the third and last column.
        if header[-1] not in ("w", "importance"):
            for remark in draw.sample(list(REMARKS), draw.choice([0, 0, 1, 2])):
                place = draw.randint(0, len(header))
                header.insert(place, remark)
                for number, row in enumerate(rows):
                    row.insert(place, REMARKS[remark](number, draw))
        rows.insert(0, header)
    separator = draw.choice(" \t,;")
    text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
    return Saved(f"{family}, {size}, {names}, {weights}, {order}, {header}", text, entries)
