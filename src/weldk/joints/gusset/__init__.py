"""A plate with an out-of-plane gusset on one or both faces."""
