"""The editor behind the Draw page: drafts, their history, and what its JavaScript shows."""
