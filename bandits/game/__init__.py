"""Play with the class: each player of a room pulls arms, then meets the algorithms."""
