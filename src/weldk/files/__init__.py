"""Reading users' files and writing exports. Private: import from `weldk` itself."""
