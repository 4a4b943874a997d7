"""The files that weldk reads and writes."""
