"""The table reader. `cells`, `headers` and `reshaping` turn text into a table of `columns`.

`proposing` weighs the `evidence` for the part that each column plays, and gives the roles as plain
data. `totals` takes out the rows that are no arms. `building` then acts, and guesses nothing.
"""
