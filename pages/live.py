"""Live: watch one run, pull by pull."""
