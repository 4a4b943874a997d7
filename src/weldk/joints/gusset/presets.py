"""The five specimens of PWRI report No. 597 (tables 2.1.1 and 3.1.1)."""

from weldk.core.section import Given, given_in, set_given
from weldk.geometry.weld import Weld
from weldk.joints.keys import Joint

_THIN_WELD = Weld(leg_plate=7.1, leg_gusset=7.4, toe_radius=0.7, flank_angle=110.3)


def _specimen(plate: float, gusset: float, gusset_length: float, plate_length: float | None = None) -> Joint:
    return Joint(
        plate_thickness=plate,
        plate_width=250.0,
        plate_length=plate_length,
        gusset_thickness=gusset,
        gusset_length=gusset_length,
    )


# Only T9L2 has a plate length other than the default.
PRESETS: dict[str, tuple[Joint, Weld]] = {
    "T9L2": (_specimen(9.0, 9.0, 200.0, 1200.0), _THIN_WELD),
    "T9L4": (_specimen(9.0, 9.0, 400.0), _THIN_WELD),
    "T9L8": (_specimen(9.0, 9.0, 800.0), _THIN_WELD),
    "T25L4": (_specimen(25.0, 25.0, 400.0), Weld(leg_plate=8.8, leg_gusset=9.1, toe_radius=0.9, flank_angle=114.8)),
    "T40L4": (_specimen(40.0, 25.0, 400.0), Weld(leg_plate=9.9, leg_gusset=9.7, toe_radius=1.0, flank_angle=115.3)),
}
for _section in (section for pair in PRESETS.values() for section in pair):
    set_given(_section, Given(filled=given_in(_section).typed))  # the user types none of these
