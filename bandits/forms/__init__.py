"""What the side bar and the formula editor show and do, for the dashboard and the website alike."""
