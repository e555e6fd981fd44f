"""Structural roles in large networks, from their Krylov subspace trajectories.

>>> import kt, networkx
>>> result = kt.run(networkx.karate_club_graph(), preset="roles", clusters=3)
>>> result.nodes.cluster.value_counts().size
3

`run` takes a SciPy or NumPy matrix, a networkx or igraph graph, a DataFrame of edges, or a path.
Keywords are the long options of the commands, with _ for -. The manual's page is docs/python.md.
"""

from . import _core
from ._analyses import Screen, compare, diff, screen
from ._listener import KtWarning
from ._result import Result, open
from ._run import run

__version__: str = _core.version
__all__ = ["KtWarning", "Result", "Screen", "compare", "diff", "open", "run", "screen"]
