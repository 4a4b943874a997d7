"""What all else stands on: errors, messages, units, keys, compiled kernels, processes and atomic writes."""
