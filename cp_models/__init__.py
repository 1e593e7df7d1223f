"""CP-SAT models, one file a problem. They import ortools and the standard library only."""
