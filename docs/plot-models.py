"""Draws the plots in models.md from the curves that the tests leave in target/model-curves. Needs Matplotlib."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

DOCS = Path(__file__).parent
MEASURED = {"color": "0.65", "linewidth": 2.5, "label": "measured"}
MODEL = {"color": "#0072B2", "linewidth": 1, "label": "model"}
plt.rcParams.update({"font.size": 9, "axes.titlesize": 9, "axes.grid": True, "grid.color": "0.92"})


def curves(name):
    return np.loadtxt(DOCS.parent / "target/model-curves" / f"{name}.csv", delimiter=",").T


def save(figure, name, credit=""):
    figure.supxlabel(credit, fontsize=8, color="0.35")
    path = DOCS / "images" / f"model-{name}.png"
    figure.savefig(path, dpi=100)
    Image.open(path).convert("RGB").quantize(48, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def compare(axes, time_s, measured, model, unit, title=""):
    axes.plot(time_s / 60, measured, **MEASURED)
    axes.plot(time_s / 60, model, **MODEL)
    axes.set(xlabel="minutes", ylabel=unit, title=title)


def logs(name, titles, second_unit, credit):
    figure, grid = plt.subplots(len(titles), 2, figsize=(9, 0.4 + 2.3 * len(titles)), layout="constrained", squeeze=False)
    for (left, right), (log, title) in zip(grid, titles.items()):
        time_s, *columns = curves(log)
        compare(left, time_s, *columns[:2], "V", title)
        compare(right, time_s, *columns[2:], second_unit)
    grid[0, 0].legend()
    save(figure, name, credit)


def rates():
    figure, grid = plt.subplots(2, 2, figsize=(9, 5), layout="constrained", sharex=True, sharey="row")
    for (top, bottom), (cell, title) in zip(grid.T, {"nimh-aa": "NiMH AA", "nicd-aa": "NiCd AA"}.items()):
        for rate, label, colour in zip(["2", "1", "0.5", "0.1"], ["2C", "1C", "C/2", "C/10"], ["#D55E00", "#E69F00", "#0072B2", "0.2"]):
            share, volts, sensor_c = curves(f"{cell}-{rate}")
            top.plot(100 * share, volts, color=colour, label=label)
            bottom.plot(100 * share, sensor_c, color=colour)
        top.set(title=title, xlim=(0, 130))
        bottom.set(xlabel="charge put in, % of capacity", ylim=(20, 70))
    grid[0, 0].set(ylabel="V")
    grid[1, 0].set(ylabel="sensor, °C")
    grid[0, 0].legend(ncols=2)
    save(figure, "rates")


def fits():
    figure, grid = plt.subplots(4, 3, figsize=(9, 8), layout="constrained")
    for axes, path in zip(grid.flat, sorted((DOCS.parent / "target/model-curves").glob("fit-*"), reverse=True)):
        compare(axes, *curves(path.stem), "V per cell", path.stem.split("-")[-1])
    grid[-1, -1].axis("off")
    grid[-1, -1].legend(*grid[0, 0].get_legend_handles_labels(), loc="center")
    save(figure, "fits", "Measured: GNU DataExplorer's samples (nickel), the Faraday Institution (nmc5000), CALCE (lco1100)")


EXPLORER = "Measured: GNU DataExplorer's samples"
logs("nimh-aa", {"nimh_aa_1s_1000mA": "NiMH AA at 1 A"}, "sensor, °C", EXPLORER)
others = {
    "nimh_aa2000_1s_1000mA": "2000 mAh at 1 A",
    "nimh_aa2500_1s_1250mA": "2500 mAh at 1.25 A",
    "nimh_aa_1s_1000mA_nearly_full": "top-up at 1 A",
}
logs("nimh-others", others, "sensor, °C", EXPLORER)
logs("m50", {"nmc5000_charge_1500mA": "LG M50 at 1.5 A"}, "A", "Measured: the Faraday Institution")
rates()
fits()
