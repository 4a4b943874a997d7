"""From a case to its life. Private: import from `weldk` itself."""
