"""The linear solver: a block matrix, its multigrid levels, and a multifrontal Cholesky factor."""
