"""Play with the class: the projector's page, the phones' page, and their routes."""
