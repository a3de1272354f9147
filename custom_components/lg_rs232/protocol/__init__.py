"""LG's RS-232C control protocol. Nothing here imports Home Assistant."""
