"""The accelerator: compiled kernels and shortcuts, which give the plain loop's very pulls."""
