"""From a case to its stress and K."""
