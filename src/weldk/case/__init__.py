"""The parts of a case that are no part of a joint or a crack."""
