"""A crewed line in spreadsheets and text files."""
