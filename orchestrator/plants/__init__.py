"""The built-in scenarios: a folder each, with `scenario.toml` and its generated profiles."""
