"""Draw: choose, generate, open or draw a problem."""

from bandits.ui.draw import editor, gallery, generator, opening, saving, tabs

canvas, choose, generate, files = tabs.show()
with canvas:
    editor.show()
if choose.open:
    with choose:
        gallery.show()
if generate.open:
    with generate:
        generator.show()
if files.open:
    uploads, downloads = files.columns([5, 2], gap="large")
    with uploads:
        opening.show()
    with downloads:
        saving.show()
tabs.settle()
