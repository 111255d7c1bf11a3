"""One module a topic, each with `measure(folder)`, which returns ratios."""
