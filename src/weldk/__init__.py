"""Stress, stress intensity factors and fatigue life of welded steel joints.

Lengths are in mm, stresses in MPa, angles in degrees and K in MPa√m. The names in `__all__` are the whole
public interface. Each is imported on first use, so that no program pays for a library that it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from weldk._version import __version__ as __version__

if TYPE_CHECKING:
    from weldk._errors import AnalysisError as AnalysisError
    from weldk._errors import InputError as InputError
    from weldk._material import Material as Material
    from weldk.fatigue._law import GrowthLaw as GrowthLaw
    from weldk.fatigue._sn import fit_sn as fit_sn
    from weldk.fatigue._spectrum import Spectrum as Spectrum
    from weldk.files._case_file import load_case as load_case
    from weldk.files._fg_table import load_fg_table as load_fg_table
    from weldk.files._study_file import load_study as load_study
    from weldk.geometry._crack import Crack as Crack
    from weldk.geometry._joint import Joint as Joint
    from weldk.geometry._weld import Weld as Weld
    from weldk.kextract._fg import Profiles as Profiles
    from weldk.kextract._fg import StressProfile as StressProfile
    from weldk.lowcycle._cumulative import cumulative_strain as cumulative_strain
    from weldk.lowcycle._member import Member as Member
    from weldk.lowcycle._run import History as History
    from weldk.lowcycle._run import LowCycleCase as LowCycleCase
    from weldk.lowcycle._run import run_lowcycle as run_lowcycle
    from weldk.mesh._recipe import MeshSettings as MeshSettings
    from weldk.report._save import save as save
    from weldk.study._case import Case as Case
    from weldk.study._case import Growth as Growth
    from weldk.study._case import Load as Load
    from weldk.study._case import preset as preset
    from weldk.study._life import life as life
    from weldk.study._life_result import Life as Life
    from weldk.study._profile_k import k_jssc as k_jssc
    from weldk.study._result import Result as Result
    from weldk.study._run import run as run
    from weldk.study._study import Scatter as Scatter
    from weldk.study._study import Study as Study
    from weldk.study._sweep import sweep as sweep
    from weldk.study._table import FgTable as FgTable
    from weldk.study._table import fg_table as fg_table
    from weldk.tubular._curves import TubularFatigue as TubularFatigue
    from weldk.tubular._joint import TubularJoint as TubularJoint
    from weldk.tubular._run import TubularCase as TubularCase
    from weldk.tubular._run import run_tubular as run_tubular
    from weldk.validation._validate import validate as validate

_HOMES = {
    "AnalysisError": "_errors",
    "InputError": "_errors",
    "Material": "_material",
    "GrowthLaw": "fatigue._law",
    "fit_sn": "fatigue._sn",
    "Spectrum": "fatigue._spectrum",
    "load_case": "files._case_file",
    "load_fg_table": "files._fg_table",
    "load_study": "files._study_file",
    "Crack": "geometry._crack",
    "Joint": "geometry._joint",
    "Weld": "geometry._weld",
    "Profiles": "kextract._fg",
    "StressProfile": "kextract._fg",
    "cumulative_strain": "lowcycle._cumulative",
    "Member": "lowcycle._member",
    "History": "lowcycle._run",
    "LowCycleCase": "lowcycle._run",
    "run_lowcycle": "lowcycle._run",
    "MeshSettings": "mesh._recipe",
    "save": "report._save",
    "Case": "study._case",
    "Growth": "study._case",
    "Load": "study._case",
    "preset": "study._case",
    "life": "study._life",
    "Life": "study._life_result",
    "k_jssc": "study._profile_k",
    "Result": "study._result",
    "run": "study._run",
    "Scatter": "study._study",
    "Study": "study._study",
    "sweep": "study._sweep",
    "FgTable": "study._table",
    "fg_table": "study._table",
    "TubularFatigue": "tubular._curves",
    "TubularJoint": "tubular._joint",
    "TubularCase": "tubular._run",
    "run_tubular": "tubular._run",
    "validate": "validation._validate",
}
__all__ = sorted(_HOMES)


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'weldk' has no attribute {name!r}")
        return getattr(import_module(f"weldk.{_HOMES[name]}"), name)
