"""The UIB campus cooling plant: its scenario and generated demands."""
