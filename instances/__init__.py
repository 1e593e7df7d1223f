"""Worked examples and made-up instances, in a folder for each problem."""
