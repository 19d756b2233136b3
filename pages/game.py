"""Play with the class: the room faces the dilemma, then meets IMED-UB."""

from bandits.ui.game import projector

projector.show()
