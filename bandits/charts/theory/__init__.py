"""The figures of the Theory page."""
