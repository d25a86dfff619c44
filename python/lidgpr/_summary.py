"""An experiment's curves, with their standard errors."""

from typing import TYPE_CHECKING

from ._errors import Error
from ._experiment import MEASURES
from ._extras import need
from ._figure import literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def summarize(table: "DataFrame") -> "DataFrame":
    """Averages an experiment's table over its seeds.

    Each measure gets its standard error beside it, as in `error_se`, which is NaN for one seed. `runs` counts the seeds.
    """
    groups = table.groupby([*_axes(table), "step"], sort=False, dropna=False)
    summary = groups.size().to_frame("runs")
    for measure in table.columns[table.columns.to_list().index("step") + 1 :]:
        summary[measure] = groups[measure].mean().to_numpy()
        summary[f"{measure}_se"] = groups[measure].sem().to_numpy()
    return summary.reset_index()


def plot_curves(table: "DataFrame", y: str = "error", x: str = "step", ax: "Axes | None" = None) -> "Axes":
    """Draws a curve for each method and setting, in a band of one standard error either way.

    `x` is `step`, another measure such as `numbers_sent`, or a varied key. Against a key, each run's last step is drawn.
    """
    need("matplotlib", "plot_curves")
    from matplotlib import pyplot

    summary = summarize(table)
    axes = _axes(table)
    if f"{y}_se" not in summary:
        raise Error(f"y: there is no measure `{y}`; choose from {', '.join(MEASURES)}")
    if x not in summary:
        raise Error(f"x: there is no column `{x}`; choose from {', '.join([*axes, 'step', *MEASURES])}")
    if x in axes:
        summary = summary.groupby(axes, sort=False, dropna=False).tail(1)
    ax = ax or pyplot.subplots(figsize=(6.4, 4), layout="constrained")[1]
    keys = [key for key in axes if key != x and summary[key].nunique(dropna=False) > 1] or axes[:1]
    for values, curve in summary.groupby(keys, sort=False, dropna=False):
        names = [
            str(v) if key in ("method", "planner") else f"{key} = {v}" for key, v in zip(keys, values, strict=True)
        ]
        [line] = ax.plot(curve[x], curve[y], marker="o" if x in axes else "", label=literal(", ".join(names)))
        band = curve[f"{y}_se"].fillna(0)
        ax.fill_between(curve[x], curve[y] - band, curve[y] + band, color=line.get_color(), alpha=0.2, linewidth=0)
    ax.set(xlabel=x, ylabel=y)
    ax.legend(frameon=False)
    return ax


def _axes(table: "DataFrame") -> list[str]:
    """The columns that say what was tried. They come before `seed`, and the measures come after `step`."""
    columns: list[str] = table.columns.to_list()
    if "seed" not in columns or "step" not in columns:
        raise Error("table: must come from `experiment`, with its columns `seed` and `step`")
    return columns[: columns.index("seed")]
