"""Live: watch one run, pull by pull."""

from bandits.ui.live import charts, options, stage
from bandits.ui.shell import formula_editor, header

formula_editor.show()
run_view = stage.show(options.spec())
with header.menus():
    options.menu()
if run_view:
    charts.show(run_view.run)
