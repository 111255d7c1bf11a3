"""The Xanthi trigeneration plant: its scenario and generated demands."""
