"""The release number, and those of the libraries that results depend on."""

from functools import cache

__version__ = "0.3.0"


@cache
def library_versions() -> dict[str, str]:
    import platform  # late, since `import weldk` reads this file
    from importlib.metadata import version

    libraries = {name: version(name) for name in ("gmsh", "scikit-fem", "numpy", "scipy", "numba")}
    return {"weldk": __version__, "python": platform.python_version(), **libraries}
