"""A plate with an attachment on one or both faces, on which the welded families build."""
