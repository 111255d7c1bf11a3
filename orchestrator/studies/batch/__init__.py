"""Running many variants of one scenario, on this machine or on a cluster."""
