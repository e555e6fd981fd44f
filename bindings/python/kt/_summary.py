"""A result in a few lines, from its record alone."""

from html import escape
from typing import Any

import pandas as pd

Info = dict[str, Any]

CLUSTER_COLUMNS = (
    "size",
    "exemplar",
    "mean_in_degree",
    "mean_out_degree",
    "mean_delta",
    "stability",
)


def facts_of(info: Info) -> list[tuple[str, str]]:
    kind = "directed" if info["directed"] else "undirected"
    edges = f"{info['edges']:,} edges" if "edges" in info else f"{info['entries']:,} entries"
    facts = [
        (
            "Graph",
            f"{info['nodes']:,} nodes, {edges}, {kind}, {'' if info['weighted'] else 'un'}weighted",
        )
    ]
    for part in info["parts"]:
        steps = f"{part['iterations']} steps of {part['operator']}, direction {part['direction']}"
        facts.append(("Iteration", f"{steps}; λ = {part['eigenvalue']:.10g}"))
    if info["clusters"]:
        options = info["options"]
        refined = ", refined by k-means" if info.get("refined") else ""
        exact = "" if info["exact"] else " of a sample"
        facts.append(
            (
                "Clusters",
                f"{info['clusters']:,}, by {options['linkage']} linkage{exact} on {options['metric']}{refined}",
            )
        )
    if "explained_by_degree" in info:
        facts.append(("Degree", f"explains {info['explained_by_degree']:.0%} of the clustering"))
    if "stability_verdict" in info:
        facts.append(("Stability", info["stability_verdict"]))
    if "significant_nodes" in info:
        caveat = f"; {info['chance_caveat']}" if "chance_caveat" in info else ""
        facts.append(("Chance", f"{info['significant_nodes']:,} nodes have q ≤ 0.05{caveat}"))
    if info["warnings"]:
        facts.append(("Warnings", f"{len(info['warnings'])}, in info['warnings']"))
    return facts + [("Advice", advice) for advice in info["advice"]]


def largest_clusters(info: Info) -> pd.DataFrame:
    table = pd.DataFrame(info["largest_clusters"])
    table.index = pd.RangeIndex(1, len(table) + 1, name="cluster")
    return table[[column for column in CLUSTER_COLUMNS if column in table]]


def as_text(info: Info) -> str:
    lines = ["kt.Result", *(f"{name:<10} {fact}" for name, fact in facts_of(info))]
    if info["clusters"]:
        lines += ["", largest_clusters(info).to_string(float_format="{:.3g}".format)]
    return "\n".join(lines)


def as_html(info: Info) -> str:
    rows = "".join(
        f'<tr><th style="text-align:left">{name}</th><td style="text-align:left">{escape(fact)}</td></tr>'
        for name, fact in facts_of(info)
    )
    table = largest_clusters(info).to_html(float_format="{:.3g}".format) if info["clusters"] else ""
    return f"<div><b>kt.Result</b><table>{rows}</table>{table}</div>"
