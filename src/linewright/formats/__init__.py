"""Text decoding and file formats. Nothing here knows a problem."""
