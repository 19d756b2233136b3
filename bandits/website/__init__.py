"""Live and Learn as plain files: this package in a web worker, behind the same player."""
