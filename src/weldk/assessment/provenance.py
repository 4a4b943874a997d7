"""The constants that an assessment rests on, and where they come from."""

from weldk.case.case import Case, joint_of
from weldk.core.messages import say
from weldk.display.outcome import Table
from weldk.fatigue.law import LAWS, name_of


def second_hand(case: Case) -> Table:
    assert case.fracture is not None
    one = say("one second-hand source")
    two = say("two second-hand sources")
    memory = say("from memory")
    rows: list[tuple[str, str, str]] = []
    if name := name_of(case.law):
        law = LAWS[name]
        stages = "; ".join(f"c = {c:g}, n = {n:g}" for c, n in law.stages)
        source = {"jssc": say("PWRI report No. 597"), "jssc-design": memory}.get(name, two)
        constants = f"{stages}; ΔK_th = {law.threshold:g} ({law.rate_unit}, {law.k_unit})"
        rows.append((say("Growth law {name}", name=name), constants, source))
    if case.law.closure != "none":
        rows.append((say("Newman's closure"), "α = 2.5, S = 0.3", two))
    if case.fracture.yield_plateau:
        rows.append((say("BS 7910, Option 1 line with a yield plateau"), "λ = 1 + 0.0375 (1 − σ_y/1000) E/σ_y", two))
    else:
        rows.append((say("BS 7910, Option 1 line"), "μ = min(0.001 E/σ_y, 0.6)", one))
    rows += [
        (say("The line beyond yield"), "N = 0.3 (1 − σ_y/σ_u)", two),
        (say("Reference stress"), say("for a plate with normal restraint against bending"), two),
        (say("Plasticity correction ρ"), "0.1 χ^0.714 − 0.007 χ² + 3e-5 χ⁵", two),
    ]
    if case.residual is None or case.residual.profile:
        rows.append((say("Relaxation of the residual stress"), "(1.4 − σ_ref/σ_f) σ_y", one))
    if case.fracture.charpy_27j_temperature is not None:
        rows.append((say("Master curve"), "20, 11, 77, 0.019; T₀ = T_27J − 18 °C", two))
        rows.append((say("Its margin"), "T_k = 25 °C, P = 0.05", one))
    if case.fracture.specimen_thickness is not None and case.fracture.charpy_27j_temperature is None:
        rows.append((say("Toughness of a longer front"), "20 + (K − 20) (B/l)^¼", one))
    if case.fracture.ctod is not None:
        rows.append((say("Toughness from CTOD"), "m = 1.517 (σ_y/σ_u)^−0.3188", two))
    rows.append((say("Default scatter of log₁₀ c"), say("0.32: BS 7910's near the threshold, and its larger"), one))
    rows.append(
        (say("Default scatter of the crack, the load and the threshold"), "0.2, 0.1, 0.1", say("our judgement"))
    )
    if classes := joint_of(case).detail_classes:
        listed = ", ".join(f"{code} {name}" for code, name in classes.items())
        rows.append(
            (say("S-N classes, their knees and damage sums"), listed, say("one second-hand source, or from memory"))
        )
    return Table("", (say("Constant"), say("Value"), say("Source")), rows)
