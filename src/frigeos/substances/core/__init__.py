"""Between the public classes and the solvers: running kernels, the range, the names of phases and refusals."""
