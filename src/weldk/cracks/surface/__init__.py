"""A half-elliptical crack whose mouth lies along the toe."""
