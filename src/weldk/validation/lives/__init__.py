"""The groups that check lives and assessments."""
