"""The compiled part of the search. `engines/kernels.py` says what such code may do."""
