"""What a set-up puts on the stage, and the answers to the player. The server and a site share it."""
