"""The models of a crack, one in each folder."""
