"""MiniZinc models, with the file and parameter names of their twins in `cp_models`."""
