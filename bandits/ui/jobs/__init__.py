"""The pool of work that all visitors share."""
