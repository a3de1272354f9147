"""Times a real Home Assistant against simulated displays; script/bench runs it."""
