"""Live: watch one run, pull by pull."""

from bandits.ui import header
from bandits.ui.live import charts, options, stage

showing = stage.show(options.recipe())
with header.menus():
    options.menu()
if showing:
    charts.show(showing.run)
