"""What the terminal shows, whatever the problem."""
