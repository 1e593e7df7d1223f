"""A crewed line in the terminal and in a report."""
