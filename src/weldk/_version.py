"""The release number, and the number of the numerics that keys stored results."""

__version__ = "0.1.0"

# Raise this with any change that moves a computed value, so that no store serves a stale one.
NUMERICS_VERSION = 1
