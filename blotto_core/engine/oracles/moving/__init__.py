"""Better mixes of the same width: the strategies move, instead of new ones being added."""
