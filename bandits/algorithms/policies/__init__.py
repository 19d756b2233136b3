"""Users' own classes: algorithms that bring a `select_arm` and an `update`, or their like."""
