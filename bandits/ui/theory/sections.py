"""The Theory page's three sections. Other pages link to one by setting `SECTION`."""

from bandits.ui.shell.controls import choice

SECTIONS = {
    "constant": "Where c(ν) comes from",
    "limit": "Why regret lies below a lower bound",
    "proof": "The proof on one run",
}
SECTION = choice("section", "constant", SECTIONS)
