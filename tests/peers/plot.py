"""Draws a table of the benchmark: plot.py quality|density TABLE.md PLOT.svg"""

import sys
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

Row = dict[str, str]

# The colours stay apart for colour-blind readers, and the markers do in print.
STYLES: dict[str, dict[str, Any]] = {
    "entromatch": {"color": "#0072b2", "marker": "o", "zorder": 3},
    "direct engine": {"color": "#666666", "linestyle": "--", "linewidth": 1},
    "entropy engine": {"color": "#009e73", "linestyle": ":", "linewidth": 1.4},
    "Suitor": {"color": "#d55e00", "marker": "s"},
}
PLAIN = FuncFormatter(lambda value, _: f"{value:,.10g}")


def read_table(path: Path) -> list[Row]:
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    heads, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in lines)
    return [dict(zip(heads, row)) for row in rows]


def grouped(rows: list[Row], *heads: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault("\n".join(row[head] for head in heads), []).append(row)
    return groups


def column(rows: list[Row], head: str) -> list[float]:
    return [float(row[head].replace(",", "")) for row in rows]


def draw_quality(axes: Axes, rows: list[Row]) -> None:
    for name, own in grouped(rows, "matcher").items():
        axes.plot(column(own, "worst share"), column(own, "solves"), label=name, **STYLES[name])
    axes.margins(y=0.15)
    axes.set_xlim(min(column(rows, "worst share")) - 0.07, 1.02)
    axes.autoscale_view()
    labelled: list[tuple[float, float]] = []
    for row, point in zip(rows, zip(column(rows, "worst share"), column(rows, "solves"))):
        x, y = (axes.transScale + axes.transLimits).transform(point)
        crowded = any(abs(x - other_x) < 0.2 and abs(y - other_y) < 0.07 for other_x, other_y in labelled)
        if row["epsilon"] and not crowded:
            labelled.append((x, y))
            label = f"ε {row['epsilon']}"
            axes.annotate(label, point, (-3, 4), textcoords="offset points", ha="right", size=7.5)
    axes.set_xlabel("worst share of the optimum")


def draw_density(axes: Axes, rows: list[Row]) -> None:
    degrees = column(rows, "degree")
    for name, style in STYLES.items():
        axes.plot(degrees, column(rows, name), label=name, **style)
    axes.set_xscale("log")
    axes.set_xticks(degrees, [row["degree"] for row in rows])
    axes.set_xticks([], minor=True)
    axes.set_xlabel(f"mean degree at the start ({rows[0]['vertices']} vertices)")


def main(kind: str, table: str, plot: str) -> None:
    draw, unit = {
        "quality": (draw_quality, "time, in LEMON solves"),
        "density": (draw_density, "ns an update"),
    }[kind]
    # Text stays text and ids are fixed, so the file is small and changes only with the figures.
    matplotlib.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "entromatch", "font.size": 9, "lines.markersize": 4}
    )
    panels = grouped(read_table(Path(table)), "graph", "adversary")
    figure = Figure(figsize=(8.4, 3.2), layout="constrained")
    for axes, (title, rows) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels.items()):
        axes.set_yscale("log")
        draw(axes, rows)
        low, high = axes.get_ylim()
        steps = (1,) if high > 300 * low else (1, 2, 5) if high > 5 * low else range(1, 10)
        axes.yaxis.set_major_locator(LogLocator(subs=steps))
        axes.yaxis.set_major_formatter(PLAIN)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_title(f"{title} adversary", size=9)
        axes.grid(color="#e6e6e6")
        axes.spines[["top", "right"]].set_visible(False)
    first = figure.axes[0]
    first.set_ylabel(unit)
    figure.legend(*first.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(plot, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
