"""Random whole cases, and what must hold between the results of related ones."""
