"""A sorted model to C, and on to an FMU."""
