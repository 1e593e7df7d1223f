"""Many runs at once: `compare` and `sweep`. Nothing here knows a problem."""
