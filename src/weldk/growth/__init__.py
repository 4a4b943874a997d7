"""From a case to its life."""
