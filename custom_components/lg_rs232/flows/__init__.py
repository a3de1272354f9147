"""The parts of the config, subentry and repair flows."""
