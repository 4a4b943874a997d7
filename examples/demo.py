"""A cracked T25L4 beside the values of PWRI report No. 597 (tables 3.1.1 and 4.6.1)."""

import weldk

case = weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2, sides=2))
print("T25L4 under 80 MPa, with cracks 4 mm deep and 36.4 mm long. The first run compiles the solver.")
result = weldk.save(weldk.run(case, progress=print), "out/demo")

print(f"\n{'':40}{'weldk':>8}{'published':>11}{'ratio':>8}")
for label, ours, published in (
    ("Toe stress / nominal", result.stress.toe, 4.61),
    ("Thickness average / nominal", result.stress.thickness_average, 1.48),
    ("K by JSSC [MPa√m]", result.crack.k_jssc.deepest, 17.95),
    ("K by displacement extrapolation [MPa√m]", result.crack.k_extrapolated.deepest, 14.61),
    ("K by interaction integral [MPa√m]", result.crack.k_integral.deepest, 14.61),
):
    print(f"{label:40}{ours:8.2f}{published:11.2f}{ours / published:8.3f}")
for warning in result.warnings:
    print("Warning:", warning)
print("\nFigures and report: out/demo/report.html")
