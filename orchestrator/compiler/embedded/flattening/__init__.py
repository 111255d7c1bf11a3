"""A syntax tree to scalar variables and equations."""
