"""Names that every table, terminal and picture must carry as text."""

from harness import write

NAMES = [
    *["NA", "#tag", "%x", "@bob", "=a", "'=a", "''=a", "-5", "'-5", "5'UTR", "'q'", "007", "TRUE"],
    *["CORP\\ann", "CORP\\\\ann", "a\tb", "a\\tb", "two\nlines", "end\\", "\\u0041", "A"],
    *['say "hi"', '"say ""hi"""', '"', 'x\\"', "Lee, Ann", "1,2-diol", " padded ", "Zoë"],
    *["x\u009b31m", "del\x7f", "esc\x1b[31m", "no\uffff", "<b>&"],
]


def write_graph(name):
    """In GML, whose labels can hold any character."""
    labels = ["".join(f"&#{ord(c)};" for c in label) for label in NAMES]
    nodes = [f'node [ id {i} label "{label}" ]' for i, label in enumerate(labels)]
    edges = [
        f"edge [ source {i} target {j} ]" for i in range(1, len(NAMES)) for j in {i // 3, i - 1}
    ]
    return write(name, "graph [\n" + "\n".join(nodes + edges) + "\n]\n")
