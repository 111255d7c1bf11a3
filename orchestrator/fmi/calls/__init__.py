"""The calls of each version of the standard, behind one interface."""
