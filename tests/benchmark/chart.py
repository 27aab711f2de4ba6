"""Draws each engine's speed on each workload as SVG."""
import math
from collections.abc import Iterator, Mapping

WIDTH, LEFT, RIGHT, TOP, ROW = 780, 100, 730, 64, 36
INK = "#768390"  # This and the engines' colours stand out from both white and near black.
MARKS = {
    "Weir": ("#2f81f7", '<circle r="7"/>'),
    "Serd, parsing only": (INK, '<rect x="-2" y="-10" width="4" height="20"/>'),
    "Jena": ("#d9730d", '<path d="M0 -7L7 6H-7Z"/>'),
    "Oxigraph": ("#1f9d77", '<path d="M0 -7L7 0L0 7L-7 0Z"/>'),
}
TITLE = "Stream triples a second, on a logarithmic scale"


def text(x: float, y: float, content: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{content}</text>'


def line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{INK}" stroke-opacity="0.3"/>'


def mark(x: float, y: float, engine: str) -> str:
    colour, shape = MARKS[engine]
    return f'<g transform="translate({x:.0f} {y:.0f})" fill="{colour}">{shape}</g>'


def legend(engines: list[str]) -> Iterator[str]:
    x = LEFT + 7
    for engine in engines:
        yield mark(x, 42, engine)
        yield text(x + 13, 47, engine)
        x += 50 + 7 * len(engine)


def draw(rates: Mapping[tuple[str, str], float]) -> str:
    """Dots rather than bars, which have no honest start on a logarithmic scale."""
    workloads = list(dict.fromkeys(workload for workload, _ in rates))
    lowest = math.floor(math.log10(min(rates.values())))
    highest = math.floor(math.log10(max(rates.values()))) + 1
    bottom = TOP + ROW * len(workloads)

    def x_of(rate: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(rate) - lowest) / (highest - lowest)

    def y_of(workload: str) -> float:
        return TOP + ROW * (workloads.index(workload) + 0.5)

    parts = [text(LEFT, 18, TITLE), *legend(list(dict.fromkeys(engine for _, engine in rates)))]
    for rate in (10**power for power in range(lowest, highest + 1)):
        parts += [line(x_of(rate), TOP, x_of(rate), bottom), text(x_of(rate), bottom + 18, f"{rate:,}", "middle")]
    for workload in workloads:
        y = y_of(workload)
        parts += [line(LEFT, y, RIGHT, y), text(LEFT - 12, y + 5, workload, "end")]
    parts += [mark(x_of(rate), y_of(workload), engine) for (workload, engine), rate in rates.items()]
    size = f'width="{WIDTH}" height="{bottom + 28}" viewBox="0 0 {WIDTH} {bottom + 28}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="14" fill="{INK}">'
    return "\n".join([head, f"<title>{TITLE}</title>", *parts, "</svg>", ""])
