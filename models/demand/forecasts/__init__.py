"""Ways to turn a history into a forecast. Each is called with a `History`."""
