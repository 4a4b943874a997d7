"""From a table to what it holds: a history, a histogram, S-N data, a profile, a front or cases."""
