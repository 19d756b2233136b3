"""`python -m bandits` is the `unimodal-bandits` command."""

import sys

from bandits.cli import main

sys.exit(main())
