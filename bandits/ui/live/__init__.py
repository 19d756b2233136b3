"""Live: the stage, its options, and the charts of the whole run."""
