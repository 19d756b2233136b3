"""The stage: frames for the player, and the JavaScript and CSS that draw them."""
