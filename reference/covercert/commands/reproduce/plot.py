"""The trials as a picture."""

import io
from collections.abc import Sequence

from covercert.commands.reproduce.trials import SIZES, Trial


def plot(trials: Sequence[Trial]) -> bytes:
    """A PNG with one panel a theorem. Raises ImportError without matplotlib."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(16, 7), layout="constrained")
    theorems = dict.fromkeys(trial.theorem for trial in trials)
    styles = {
        "guarantee": ("_", "black", 14),
        "proved_ratio": ("o", "#e69f00", 8),
        "true_ratio": ("x", "#0072b2", 6),
    }
    for axes, theorem in zip(figure.subplots(2, 5).flat, theorems, strict=True):
        group = [trial for trial in trials if trial.theorem == theorem]
        for key, (marker, colour, size) in styles.items():
            values = [float(trial.ratios()[key] or "nan") for trial in group]
            axes.plot(values, marker, color=colour, markersize=size, label=key.replace("_", " "))
        ticks = {place: f"t={t}" for place, t in enumerate(SIZES)}
        if len(group) > len(SIZES):
            axes.axvline(len(SIZES) - 0.5, color="0.8")
            ticks[(len(SIZES) + len(group)) // 2] = "random"
        axes.set_xticks(list(ticks), list(ticks.values()), rotation=90)
        axes.set_title(f"{theorem}\n{group[0].algorithm}")
        top = axes.get_ylim()[1]
        axes.set_ylim(1 - 0.08 * (top - 1), top + 0.04 * (top - 1))  # so that no marker is cut
        axes.margins(x=0.08)
        axes.set_ylabel("ratio")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100)
    return image.getvalue()
