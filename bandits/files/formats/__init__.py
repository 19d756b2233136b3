"""One module a format. Each gives a draft of the problem, or rows for the table reader."""
