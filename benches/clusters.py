"""Standard errors where units are drawn together: after splits, and in adopted cluster samples.

Prints its table in docs/variance.md. Any words choose the rows whose titles hold them.
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.stats import t as student  # type: ignore

from .client import Labels, Reals, call
from .job_client import Columns, draw, run, weights
from .register_client import Register

DRAWS = 400
HISTORIES = 256

# The names of two surveys, and each one's ids, weights and values.
Wave = tuple[str, Labels, Reals, Reals]
Case = Callable[[Register, int], tuple[Wave, Wave]]


def values(cluster: Labels, wave: int, seed: int) -> Reals:
    """Four fifths of their variance lie between the clusters, and half that of their change."""
    rng, count = np.random.default_rng([1, seed]), cluster.max() + 1
    y = 10 + 2 * rng.normal(size=count)[cluster] + rng.normal(size=len(cluster))
    step = rng.normal(size=count)[cluster] + rng.normal(size=len(cluster))
    return np.asarray(y + 0.3 * wave * step)


def splits(
    register: Register,
    seed: int,
    steps: list[int],
    options: str = "",
    last: str = "",
) -> tuple[Wave, Wave]:
    """At each step, every one of 600 firms splits in so many. The first waves are then shed."""
    ids = family = np.arange(600)
    draw(register, "0", {"id": ids}, "n=40")
    waves: list[Wave] = []
    for wave, parts in enumerate(steps, 1):
        frame: Columns = {"id": ids}
        if parts > 1:
            was, family = np.repeat(ids, parts), np.repeat(family, parts)
            ids = ids.max() + 1 + np.arange(len(was))
            frame = {"id": ids, "was": was}
        own = f"n={len(ids) // 15} keep={wave - 1} {options}" + " former=was" * (
            parts > 1
        )
        found = draw(register, str(wave), frame, own)
        waves.append((str(wave), ids, found, values(family, wave, seed)))
    register.shed(len(steps) - 1)
    if not last:
        return waves[-2], waves[-1]
    found = draw(register, "last", {"id": ids}, f"{last}={len(steps)}")
    return waves[-1], ("last", ids, found, values(family, len(steps) + 1, seed))


def adopted(
    register: Register,
    seed: int,
    shape: tuple[int, int, int] = (1, 100, 8),
    take: tuple[int, int] = (20, 4),
    waves: int = 1,
    options: str = "",
    is_systematic: bool = False,
    sheds: bool = False,
) -> tuple[Wave, Wave]:
    """`shape` has the strata, the clusters in each and the units in each of those."""
    strata, clusters, size = shape
    rng = np.random.default_rng(seed)
    if is_systematic:
        starts = rng.random((HISTORIES, strata, 1))
        chosen = ((starts + np.arange(take[0])) * clusters / take[0]).astype(int)
    else:
        chosen = rng.random((HISTORIES, strata, clusters)).argsort()[..., : take[0]]
    chosen = chosen + clusters * np.arange(strata)[:, None]
    within = rng.random((*chosen.shape, size)).argsort()[..., : take[1]]
    runs = (size * chosen[..., None] + within).reshape(HISTORIES, -1)
    rows = np.arange(strata * clusters * size)
    # Only a systematic sample's ids tell anything of its clusters.
    ids = rows if is_systematic else np.random.default_rng(2).permutation(rows)
    frame = {"id": ids, "h": rows // (clusters * size), "in": np.isin(rows, runs[0])}
    reruns = {
        "replicate": np.repeat(np.arange(1, HISTORIES), runs.shape[1]),
        "id": ids[runs[1:].ravel()],
    }
    design = f"strata=h n={take[0] * take[1]}"
    job = f"name=0 id=id {design} sample=in reruns=*"
    run("adopt", register, job, frame, "", [reruns])
    found = np.isin(rows, runs[0]) * len(rows) / runs.shape[1]
    panel: list[Wave] = [("0", ids, found, values(rows // size, 0, seed))]
    for wave in range(1, waves + 1):
        found = draw(register, str(wave), frame, f"{design} keep={wave - 1} {options}")
        panel.append((str(wave), ids, found, values(rows // size, wave, seed)))
    if sheds:
        call("register_shed", register.handle, b"0")
    return panel[-2], panel[-1]


ROTATE = "rotate=1/4"
CASES: dict[str, Case] = {
    "Split in three, kept for three waves": partial(splits, steps=[3, 1, 1, 1]),
    "Split in three, two rotations later": partial(
        splits, steps=[3, 1, 1], options=ROTATE
    ),
    "Split in three, six rotations later": partial(
        splits, steps=[3] + [1] * 6, options=ROTATE
    ),
    "Split in two, and again in three": partial(splits, steps=[2, 1, 3, 1, 1]),
    "Split in three, then a module": partial(
        splits, steps=[3, 1, 1], last="n=80 within"
    ),
    "Split in three, then avoided by 60%": partial(
        splits, steps=[3, 1], last="n=1080 avoid"
    ),
    "Reruns of 20 of 100 clusters, 4 of 8 units, kept": adopted,
    "The same, one rotation later": partial(adopted, options=ROTATE),
    "The same, three rotations later": partial(adopted, waves=3, options=ROTATE),
    "The same, two rotations later and shed": partial(
        adopted, waves=2, options=ROTATE, sheds=True
    ),
    "Reruns of 20 whole clusters": partial(adopted, take=(20, 8)),
    "Reruns of 60 clusters": partial(adopted, take=(60, 4)),
    "Reruns of 20 clusters, 10 of 50 units": partial(
        adopted, shape=(1, 100, 50), take=(20, 10)
    ),
    "Reruns of 2 clusters in each of 10 strata": partial(
        adopted, shape=(10, 10, 8), take=(2, 4)
    ),
    "Reruns of 1 cluster in each of 20 strata": partial(
        adopted, shape=(20, 5, 8), take=(1, 4)
    ),
    "Reruns of 5 systematic clusters in each of 8 strata": partial(
        adopted, shape=(8, 33, 8), take=(5, 4), is_systematic=True
    ),
    "Reruns of an unclustered sample": partial(
        adopted, shape=(1, 800, 1), take=(80, 1)
    ),
}


def once(case: Case, seed: int) -> list[list[float]]:
    """For the change and the second total: the error, se and df, and the se by replicate weights."""
    register = Register(seed, HISTORIES)
    waves = case(register, seed)
    data = [{"id": ids, "y": y} for _, ids, _, y in waves]
    jobs = [f"name={wave[0]} data=* value=y" for wave in waves]
    change = run("estimate", register, " ".join(jobs), None, "estimates", data)
    level = run("estimate", register, jobs[1], None, "estimates", data[1:])
    errors = [own @ y - y.sum() for _, _, own, y in waves]
    spreads = [np.nan, np.nan]
    if np.isfinite(change["se"][0]):
        names = " ".join(f"name={wave[0]}" for wave in waves)
        parts, scale = weights(register, names, [int(np.count_nonzero(waves[0][2]))])
        before, after = (
            own @ y[ids.argsort()[np.searchsorted(np.sort(ids), sampled)]]
            for (sampled, own), (_, ids, _, y) in zip(parts, waves, strict=True)
        )
        spreads = [
            (scale * ((t - t[0]) ** 2).sum()) ** 0.5 for t in (after - before, after)
        ]
    return [
        [errors[1] - errors[0], change["se"][0], change["df"][0], spreads[0]],
        [errors[1], level["se"][0], level["df"][0], spreads[1]],
    ]


def simulate(case: Case) -> str:
    runs = np.array([once(case, seed) for seed in range(DRAWS)])
    given = np.isfinite(runs).all((1, 2))
    cells = []
    for error, se, df, spread in runs[given].transpose(1, 2, 0):
        cover = (abs(error) <= student.ppf(0.975, df) * se).mean()
        ratios = [(own**2).mean() / (error**2).mean() for own in (se, spread)]
        cells.append(f"{ratios[0]:.2f} | {cover:.0%} | {ratios[1]:.2f}")
    lacking = "" if given.all() else f" ({1 - given.mean():.1%} have none)"
    return " | ".join(cells) + lacking


def main() -> None:
    print("| Design | Change | Covers | Weights | Total | Covers | Weights |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for title, case in CASES.items():
        if all(word in title for word in sys.argv[1:]):
            print(f"| {title} | {simulate(case)} |", flush=True)


if __name__ == "__main__":
    main()
