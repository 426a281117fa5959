"""From Hydra's groups and overrides to resolved configs, and the objects that they name."""
