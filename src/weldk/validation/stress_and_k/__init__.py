"""The groups that check stress and K."""
