"""Modelica text to a syntax tree. Rumoca parses and checks the names; nothing outside knows of it."""
