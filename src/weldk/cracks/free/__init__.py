"""A surface crack of any outline: one that was measured, or one that has grown freely."""
