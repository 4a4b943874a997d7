"""Stress, stress intensity factors and fatigue life of welded steel joints.

Lengths are in mm, stresses in MPa, angles in degrees and K in MPa√m. The names in `__all__` are the whole
public interface. Each is imported on first use, so that no program pays for a library that it does not need.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from weldk._version import __version__ as __version__

if TYPE_CHECKING:
    from weldk._errors import AnalysisError as AnalysisError
    from weldk._errors import InputError as InputError
    from weldk._material import Material as Material
    from weldk.analysis._case import Case as Case
    from weldk.analysis._case import Growth as Growth
    from weldk.analysis._case import Load as Load
    from weldk.analysis._case import preset as preset
    from weldk.analysis._given_stress import OwnStress as OwnStress
    from weldk.analysis._given_stress import Residual as Residual
    from weldk.analysis._instant import instant_k as instant_k
    from weldk.analysis._profile_k import k_jssc as k_jssc
    from weldk.analysis._result import Result as Result
    from weldk.analysis._run import run as run
    from weldk.analysis._workspace import Workspace as Workspace
    from weldk.assess._assess import assess as assess
    from weldk.assess._result import Assessment as Assessment
    from weldk.case.loading import DeadLoad as DeadLoad
    from weldk.fatigue._codes import SnCheck as SnCheck
    from weldk.fatigue._fracture import Fracture as Fracture
    from weldk.fatigue._law import GrowthLaw as GrowthLaw
    from weldk.fatigue._risk import Risk as Risk
    from weldk.fatigue._sn import fit_sn as fit_sn
    from weldk.fatigue._spectrum import Spectrum as Spectrum
    from weldk.files._case_file import load_case as load_case
    from weldk.files._fg_table import load_fg_table as load_fg_table
    from weldk.files._study_file import load_study as load_study
    from weldk.geometry._crack import Crack as Crack
    from weldk.geometry._weld import Weld as Weld
    from weldk.joints._girder import Girder as Girder
    from weldk.joints._joint import Joint as Joint
    from weldk.joints.tubular._curves import TubularFatigue as TubularFatigue
    from weldk.joints.tubular._joint import TubularJoint as TubularJoint
    from weldk.kextract._fg import Profiles as Profiles
    from weldk.kextract._fg import StressProfile as StressProfile
    from weldk.life._life import life as life
    from weldk.life._result import Life as Life
    from weldk.life._tubular import TubularCase as TubularCase
    from weldk.life._tubular import run_tubular as run_tubular
    from weldk.lowcycle._cumulative import cumulative_strain as cumulative_strain
    from weldk.lowcycle._member import Member as Member
    from weldk.lowcycle._run import History as History
    from weldk.lowcycle._run import LowCycleCase as LowCycleCase
    from weldk.lowcycle._run import run_lowcycle as run_lowcycle
    from weldk.mesh._recipe import MeshSettings as MeshSettings
    from weldk.report._save import save as save
    from weldk.study._study import Scatter as Scatter
    from weldk.study._study import Study as Study
    from weldk.study._sweep import sweep as sweep
    from weldk.study._table import FgTable as FgTable
    from weldk.study._table import fg_table as fg_table
    from weldk.validation._validate import validate as validate

_HOMES = {
    "AnalysisError": "_errors",
    "InputError": "_errors",
    "Workspace": "analysis._workspace",
    "Material": "_material",
    "GrowthLaw": "fatigue._law",
    "fit_sn": "fatigue._sn",
    "Spectrum": "fatigue._spectrum",
    "load_case": "files._case_file",
    "load_fg_table": "files._fg_table",
    "load_study": "files._study_file",
    "Crack": "geometry._crack",
    "Girder": "joints._girder",
    "Joint": "joints._joint",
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
    "Case": "analysis._case",
    "Growth": "analysis._case",
    "DeadLoad": "case.loading",
    "Load": "analysis._case",
    "preset": "analysis._case",
    "life": "life._life",
    "Life": "life._result",
    "k_jssc": "analysis._profile_k",
    "Result": "analysis._result",
    "run": "analysis._run",
    "instant_k": "analysis._instant",
    "OwnStress": "analysis._given_stress",
    "Residual": "analysis._given_stress",
    "Fracture": "fatigue._fracture",
    "Risk": "fatigue._risk",
    "SnCheck": "fatigue._codes",
    "assess": "assess._assess",
    "Assessment": "assess._result",
    "Scatter": "study._study",
    "Study": "study._study",
    "sweep": "study._sweep",
    "FgTable": "study._table",
    "fg_table": "study._table",
    "TubularFatigue": "joints.tubular._curves",
    "TubularJoint": "joints.tubular._joint",
    "TubularCase": "life._tubular",
    "run_tubular": "life._tubular",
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


class _Package(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        """Importing the subpackage `life` or `assess` must not put it in the place of its function."""
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
