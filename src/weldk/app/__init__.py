"""weldk in the browser. Private: start it with `weldk app`."""
