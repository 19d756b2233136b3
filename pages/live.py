"""Live: watch one run, pull by pull."""

from bandits.stage.runs import spec_of
from bandits.ui.live import charts, options, stage
from bandits.ui.shell import formula_editor, header, session

formula_editor.show()
run_view = stage.show(spec_of(session.current()))
with header.menus():
    options.menu()
if run_view:
    charts.show(run_view.run)
