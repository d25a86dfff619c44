"""A picture of a run."""

from typing import TYPE_CHECKING

import numpy as np

from ._extras import need
from ._log import Table
from ._robots import Array, Map
from ._scenario import Scenario

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def figure(
    scenario: Scenario, method: str, agent: int, own_map: Map, truth: Array | None, paths: Array, scores: Table
) -> "Figure":
    need("matplotlib", "plot")
    from matplotlib import pyplot

    labels = {key: literal(label) for key, label in scenario.to_dict().get("labels", {}).items()}
    picture, axes = pyplot.subplots(1, 4, figsize=(15, 3.5), layout="constrained")
    field = np.full_like(own_map.mean, np.nan) if truth is None else truth
    shown = own_map.mean if np.isnan(field).all() else field
    scale = {"vmin": np.nanmin(shown), "vmax": np.nanmax(shown), "cmap": "viridis"}
    panels = [
        ("The paths" if truth is None else "The field", field, scale),
        (f"Robot {agent}'s map", own_map.mean, scale),
        ("Its standard deviation", np.sqrt(own_map.variance), {"vmin": 0, "cmap": "Greys"}),
    ]
    for panel, (title, values, colours) in zip(axes, panels, strict=False):
        mesh = panel.pcolormesh(scenario.x, scenario.y, values, **colours)
        panel.set(title=title, xlabel=labels.get("x") or "x", aspect="equal")
        if panel is not axes[0]:
            picture.colorbar(mesh, ax=panel, label=labels.get("value", ""))
    axes[0].set_ylabel(labels.get("y") or "y")
    # A path may leave the domain.
    axes[0].set(xlim=axes[1].get_xlim(), ylim=axes[1].get_ylim())
    axes[0].plot(paths[..., 0], paths[..., 1], color="0.5" if truth is None else "white", linewidth=0.8)
    axes[0].plot(paths[:, agent, 0], paths[:, agent, 1], color="tab:red", linewidth=1.2)
    axes[0].scatter(paths[-1, :, 0], paths[-1, :, 1], color="white", edgecolor="black", s=20, zorder=3)
    axes[3].plot(scores.step, scores.local_error, "--", color="0.5", label="alone")
    axes[3].plot(scores.step, scores.error, label=literal(method))
    axes[3].set(title="The team's squared error", xlabel="step", ylim=(0, None))
    axes[3].legend(frameon=False)
    return picture


def literal(text: str) -> str:
    """Keeps Matplotlib from reading a user's text as a formula."""
    return text.replace("$", r"\$")
