"""The ranges of the strategies' options. Beyond them, the plant would hold its set points in silence."""

HEATING_RANGE = (318.15, 331.15)
"""The heating supply temperatures that the plant accepts, in K."""
COOLING_RANGE = (274.15, 283.15)
"""The same for space cooling."""
