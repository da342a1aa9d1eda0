"""Draws the README's picture: how many towns two samples share, by each way of drawing them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .client import BOUND, Problem
from .overlap import DRAWS, designs
from .pareto import pareto_pair

ROOT = Path(__file__).parents[1]
WIDTH, LEFT, TOP = 760, 230, 64
# The pixels for each shared town, for each method's row, and for a bar that holds all draws.
STEP, ROW, TALL = 12, 84, 130
MOST = 42

Overlaps = NDArray[np.int64]


def overlaps(draws: Iterable[NDArray[np.uint8]]) -> Overlaps:
    return np.array([(first & second).sum() for first, second in draws], np.int64)


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{words}</text>'


def histogram(label: str, shared: Overlaps, base: int, colour: str) -> list[str]:
    heights = TALL * np.bincount(shared) / len(shared)
    bars = [
        f'<rect x="{LEFT + STEP * count - 5}" y="{base - height:.1f}" width="10" '
        f'height="{height:.1f}" fill="{colour}"/>'
        for count, height in enumerate(heights)
        if height >= 0.05
    ]
    return [
        *bars,
        f'<path d="M{LEFT} {base}h{STEP * MOST}" stroke="#999"/>',
        text(16, base - 22, label, f'font-weight="bold" fill="{colour}"'),
        text(16, base - 4, f"{shared.mean():.1f} on average"),
    ]


def picture(methods: list[tuple[str, Overlaps, str]], bound: float) -> str:
    axis, line = TOP + ROW * len(methods), LEFT + STEP * bound
    size = f'viewBox="0 0 {WIDTH} {axis + 52}" width="{WIDTH}"'
    font = 'font-family="sans-serif" font-size="14" fill="#222"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        '<rect width="100%" height="100%" fill="white"/>',
        text(16, 28, "Towns that two samples share", 'font-size="18"'),
        text(16, 48, f"Samples of 48 and 50 from 284, drawn {DRAWS:,} times each way"),
        f'<path d="M{line:.1f} {TOP + 14}V{axis}" stroke="#222" stroke-dasharray="3 4"/>',
        text(line, TOP + 6, "the best possible average", 'text-anchor="middle"'),
    ]
    for row, (label, shared, colour) in enumerate(methods, 1):
        parts += histogram(label, shared, TOP + ROW * row, colour)
    for count in range(0, MOST, 5):
        parts += [
            text(LEFT + STEP * count, axis + 20, str(count), 'text-anchor="middle"')
        ]
    middle = LEFT + STEP * MOST / 2
    parts += [text(middle, axis + 42, "towns in both", 'text-anchor="middle"')]
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    towns = (ROOT / "examples/mu284.csv").read_text()
    frame = designs(towns, ("P75", "REG", 6), ("P85", "CL", 1))
    problem = Problem(len(frame[0][0])).set_frame(frame).call("solve_method2")
    ours = np.array([problem.draw(seed) for seed in range(DRAWS)])
    # The first sample of one draw is independent of the second sample of the next.
    apart = np.stack([ours[:, 0], np.roll(ours[:, 1], 1, axis=0)], axis=1)
    rng = np.random.default_rng(1)
    pareto = (pareto_pair(frame, rng) for _ in range(DRAWS))
    methods = [
        ("Drawn independently", overlaps(apart), "#767676"),
        ("Shared random numbers", overlaps(pareto), "#b35900"),
        ("samplecoord", overlaps(ours), "#0b62a4"),
    ]
    (ROOT / "docs/overlap.svg").write_text(picture(methods, problem.figure(BOUND)))


if __name__ == "__main__":
    main()
