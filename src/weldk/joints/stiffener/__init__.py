"""A plate with a transverse stiffener on one or both faces."""
