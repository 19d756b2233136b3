"""The paper's bounds and its proof, worked out for one problem or one run."""
