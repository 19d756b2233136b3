"""The table reader, in four stages.

1. `cells` splits text into rows of cells, with `spaces` for text that has no delimiter.
2. `headers` finds the header and the body, and `reshaping` brings them to a row an arm.
3. `columns` says what each column is.
4. `choice` gives the columns their `roles`, with `naming` and `counts`, or asks.

`arms` runs the last two and makes a draft, with `margins`, `observations` and `neighbours`.
`edges` reads the tables that hold a graph.
"""
