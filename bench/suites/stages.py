"""Single stages and searches, each beside a peer."""

from functools import partial

from measure import peer
from table import seconds

from .common import MILLION, PAIR_HEADINGS, RMAT20, RMAT22, YARDSTICK, Bench


def stages(bench: Bench) -> None:
    kt = bench.kt
    bench.report.section("Stages", *PAIR_HEADINGS)
    rmat = "rmat --scale 19 --shuffle" if bench.quick else RMAT22
    for recipe in (rmat, f"{rmat} --weights 0.5,1.5"):
        graph = kt.graph(recipe)
        bench.pair(
            ["file to matrix", recipe, "mmread + tocsr"],
            [partial(kt.stage, "load", graph), partial(peer, "load", graph)],
        )
    graph = kt.graph(rmat)
    bench.pair(
        ["a step, stored", rmat, "SciPy's product and norm"],
        [partial(kt.stage, "step", graph), partial(peer, "step", graph)],
    )
    bench.pair(
        ["GrB_mxv", rmat, "the best CSR loop"],
        [partial(kt.stage, "mxv", graph), partial(kt.stage, "loop", graph)],
    )
    shape = (100000, 4096 if bench.quick else 100000)
    bench.pair(
        ["all-pairs tiles", f"{shape[1]} by {shape[0]} rows of 100", "dgemm"],
        [partial(kt.stage, "tiles", *shape), partial(kt.stage, "dgemm", *shape)],
    )


def neighbors(bench: Bench) -> None:
    kt = bench.kt
    bench.report.section("Neighbours", *PAIR_HEADINGS)
    recipe = YARDSTICK if bench.quick else "pa -n 100000"
    kt.run(kt.graph(recipe), "--no-cluster")
    # faiss works in single precision, which cannot tell the nearest neighbours apart.
    bench.pair(
        ["exact top 10", recipe, "faiss IndexFlat"],
        [kt.top_ten, partial(peer, "flat_index", kt.result)],
        tolerance=1e-2,
    )
    bench.pair(
        ["exact top 10", recipe, "cKDTree on principal axes"],
        [kt.top_ten, partial(peer, "kd_tree", kt.result)],
        brief=True,
    )


def points(bench: Bench) -> None:
    kt = bench.kt
    bench.report.section("On the points, in memory", *PAIR_HEADINGS)
    recipe = "rmat --scale 17 --shuffle" if bench.quick else RMAT20
    kt.run(kt.graph(recipe))
    for title, work, name, rival in [
        ("exact top 10", "top", "quitefastmst", "quitefast_top"),
        ("exact top 10", "top", "pykdtree", "pykdtree_top"),
        ("single linkage", "single", "quitefastmst", "quitefast_single"),
    ]:
        bench.pair(
            [title, recipe, name],
            [partial(kt.on_points, work), partial(peer, rival, kt.result)],
            brief=True,
        )


def refining(bench: Bench) -> None:
    kt = bench.kt
    headings = ["graph", "options", "linking", "refining", "share", "scikit-learn", "speed-up"]
    bench.report.section("Refining", *headings, "kt's sum of squares over its")
    recipe = "pa -n 100000" if bench.quick else MILLION
    for options in (*(f"--preset roles{k}" for k in ("", " -k 30", " -k 100")), "--refine"):
        kt.run(kt.graph(recipe), *options.split())
        linkage = kt.record()["options"]["linkage"]
        # Linking again starts from the stored points, so its time is that of the tree alone.
        kt.command("kt-cluster", "--linkage", "single", "--no-refine")
        kt.command("kt-cluster", "--linkage", linkage, "--refine")
        run = kt.record()
        linking, refining = run["seconds"]["cluster"], run["seconds"]["refine"]
        cells = [seconds(linking), seconds(refining), f"{refining / linking:.2f}"]
        figures = {"linking": linking, "refining": refining}
        if options == "--preset roles":  # the others would take it many minutes
            theirs = peer("k_means", kt.result)
            ratio = run["refinement"]["sum_of_squares"] / theirs.answer[0]
            figures |= {"peer_seconds": theirs.seconds, "sum_of_squares": ratio}
            cells += [
                seconds(theirs.seconds),
                f"{theirs.seconds / refining:.1f}",
                f"{ratio:.5f}",
            ]
        else:
            cells += [""] * 3
        bench.report.row([recipe, options, *cells], graph=recipe, options=options, **figures)
