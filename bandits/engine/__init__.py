"""Runs an algorithm on a problem: reward streams, the loop, traces and batches."""
