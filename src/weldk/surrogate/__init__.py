"""The instant K: networks that were fitted to weldk's own solves."""
