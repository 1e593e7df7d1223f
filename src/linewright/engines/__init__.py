"""Run a model or a kernel under limits. Nothing here knows a problem."""
