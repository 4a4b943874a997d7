"""Draw charts with Matplotlib, without pyplot and its global state."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager, ticker
from matplotlib.figure import Figure

from weldk.core.messages import translate
from weldk.display.outcome import Chart

# Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>"
DPI = 160
_DRAWING = threading.RLock()  # Matplotlib's settings and fonts are the whole process's
_MOST_VECTOR_POINTS = 2000
_MOST_LABELS = 15


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes
    svg: bytes | None = None
    wide: bool = False
    in_report: bool = True


@cache
def _fonts() -> list[str]:
    """Japanese comes from the font that weldk depends on. Importing its package would change Matplotlib's settings."""
    path = distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf")
    font_manager.fontManager.addfont(str(path))
    return ["DejaVu Sans", "IPAexGothic", "sans-serif"]


@contextmanager
def new_figure(width: float, height: float) -> Iterator[Figure]:
    # SVG keeps text as text, so the browser finds glyphs that a user's names need and our fonts lack.
    style: Any = {"font.family": _fonts(), "font.size": 9, "svg.fonttype": "none", "text.parse_math": False}
    with _DRAWING, matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield Figure(figsize=(width, height), dpi=DPI, layout="constrained")


def png_of(figure: Figure) -> bytes:
    png = io.BytesIO()
    if (layout := figure.get_layout_engine()) is not None:
        layout.execute(figure)
    # While a figure has any engine, even "none", saving draws it twice.
    with matplotlib.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
    figure.savefig(png, format="png", dpi=DPI, pil_kwargs={"compress_level": 3})
    return png.getvalue()


def picture_of(figure: Figure, name: str, caption: str, wide: bool = False, in_report: bool = True) -> Picture:
    png = png_of(figure)
    svg = io.BytesIO()
    if not in_report:
        return Picture(name, caption, png, in_report=False)
    figure.savefig(svg, format="svg", dpi=DPI, metadata={"Date": None})
    return Picture(name, caption, png, svg.getvalue(), wide)


def _tick(value: float, _: object) -> str:
    if value and not 1e-3 <= abs(value) < 1e5:
        mantissa, exponent = f"{value:.3e}".split("e")
        return f"{float(mantissa):g}e{int(exponent)}"
    return f"{value:g}"


def draw(chart: Chart, language: str) -> Picture:
    with new_figure(*((10.0, 2.4) if chart.wide else (5.0, 3.9))) as figure:
        axes = figure.add_subplot()
        handles = []
        labels = []
        own_colours = 0
        for series in chart.series:
            number = own_colours if series.colour is None else series.colour
            own_colours += series.style != "guide"
            marker = {"marker": _MARKERS[number % len(_MARKERS)], "markersize": 4}
            styles: dict[str, Any] = {
                "line": {},
                "dashed": {"linestyle": "--"},
                "both": marker,
                "points": marker | {"linestyle": ""},
                "open": marker | {"linestyle": "", "markerfacecolor": "none"},
                "guide": {"color": "0.55", "linewidth": 0.7, "zorder": 1.8},
            }
            style = {"color": COLOURS[number % len(COLOURS)], "linewidth": 1.3} | styles[series.style]
            y = np.array(series.y, dtype=float)
            (line,) = axes.plot(series.x, y, rasterized=len(y) > _MOST_VECTOR_POINTS, **style)
            if series.style == "guide" and series.label:
                place = (series.x[-1], y[-1])
                axes.annotate(translate(series.label, language), place, color="0.35", size=7, ha="right", va="bottom")
            elif series.label:
                handles.append(line)
                labels.append(translate(series.label, language))
        for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
            if name in chart.log:
                axes.set(**{f"{name}scale": "log"})
                low, high = axis.get_data_interval()
                steps = (1, 2, 3, 4, 5, 6, 8) if high < 8 * low else (1, 2, 5) if high < 300 * low else (1,)
                axis.set_major_locator(ticker.LogLocator(subs=steps))
                axis.set_minor_formatter(ticker.NullFormatter())
            if not axis.have_units():
                axis.set_major_formatter(ticker.FuncFormatter(_tick))
        axes.set(xlabel=translate(chart.x_label, language), ylabel=translate(chart.y_label, language))
        axes.set_title(translate(chart.title, language), size=10)
        axes.grid(color="0.92")
        if chart.equal_axes:
            axes.set_aspect("equal", adjustable="datalim")
        if 0 < len(handles) <= _MOST_LABELS:
            # Below the axes, where it can hide no point.
            columns = max(1, min(5, 70 // (max(map(len, labels)) + 7)))
            figure.legend(handles, labels, loc="outside lower center", ncols=columns, fontsize=8, frameon=False)
        return picture_of(figure, chart.name, chart.title, chart.wide, chart.in_report)
