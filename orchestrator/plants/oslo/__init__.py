"""The integrated heating and cooling system in Oslo: its scenario and its default demands."""
