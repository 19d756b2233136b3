"""What a set-up puts on the stage, and the answers to the player, for a server or a website."""
