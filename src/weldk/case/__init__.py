"""A case: its sections, its loading, and how it is parsed."""
