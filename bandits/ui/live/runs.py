from bandits.stage.runs import *  # noqa: F403
