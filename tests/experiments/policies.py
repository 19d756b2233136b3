"""The text of users' policy files."""

ROUND_ROBIN = """
class RoundRobin:
    def __init__(self, n_arms):
        self.n_arms, self.t = n_arms, 0

    def select_arm(self):
        return self.t % self.n_arms

    def update(self, arm, reward):
        self.t += 1
"""

FAULTY = f"""{ROUND_ROBIN}

class Broken(RoundRobin):
    def select_arm(self):
        return 1 // (5 - self.t)


class Endless(RoundRobin):
    def select_arm(self):
        while True:
            pass
"""
