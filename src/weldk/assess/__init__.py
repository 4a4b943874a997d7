"""From a crack as found to a decision: fracture, risk and inspection. Private: import from `weldk` itself."""
