"""Draw the design chart of docs/instant.md."""

from pathlib import Path

import numpy as np
from matplotlib import ticker

import weldk
from weldk.display.figures import COLOURS, new_figure, png_of
from weldk.fatigue.handbook import jssc_surface_crack, newman_raju

JOINT = weldk.Joint(plate_thickness=16, plate_width=500, gusset_thickness=12, gusset_length=400)
WELD = weldk.Weld(leg_plate=8, leg_gusset=8, toe_radius=1, flank_angle=120)
CASE = weldk.Case(joint=JOINT, weld=WELD, crack=weldk.Crack(half_length=1, sides=1), load=weldk.Load(tension=1))
VARIED = {
    "gusset_length": ("Gusset length", (100, 200, 400, 1600)),
    "plate_thickness": ("Plate thickness", (9, 16, 25, 40)),
    "plate_width": ("Plate width", (150, 250, 500, 2000)),
    "toe_radius": ("Toe radius", (0.3, 1, 3)),
}
DEPTHS, ASPECT = np.geomspace(0.1, 6, 60), 0.25


def main():
    with new_figure(11, 5.6) as figure:
        grid = figure.subplots(2, len(VARIED), sharex=True, sharey=True)
        for (upper, lower), (key, (title, values)) in zip(grid.T, VARIED.items(), strict=True):
            for colour, value in zip(COLOURS, values, strict=False):
                k = weldk.instant_k(CASE, depth=DEPTHS, half_length=DEPTHS / ASPECT, **{key: value}).deepest
                plate = [value if key == name else getattr(JOINT, name) for name in ("plate_thickness", "plate_width")]
                upper.plot(
                    DEPTHS, k / newman_raju(DEPTHS, DEPTHS / ASPECT, *plate, 1, 0, np.pi / 2), color=colour, label=value
                )
                lower.plot(DEPTHS, k / [jssc_surface_crack(a, a / ASPECT, *plate)[0] for a in DEPTHS], color=colour)
            upper.legend(title=f"{title} [mm]", frameon=False)
            lower.set(xscale="log", xlabel="Crack depth a [mm]", xticks=[0.1, 0.2, 0.5, 1, 2, 5])
            lower.xaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        for axes in grid.flat:
            axes.grid(color="0.9")
        grid[0, 0].set(ylabel="Mk")
        grid[1, 0].set(ylabel="Fg that JSSC would need")
        (Path(__file__).parents[1] / "docs/images/design-chart.png").write_bytes(png_of(figure))


if __name__ == "__main__":
    main()
