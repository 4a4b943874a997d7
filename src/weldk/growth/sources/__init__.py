"""The sources of K for a life, one in each file."""
