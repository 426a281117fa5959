"""Named random streams, which give every approach the same customers."""

import hashlib
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Streams:
    """A family of independent random generators, for common random numbers.

    Each generator depends only on the seed and its names, and never on what else was drawn.

    Parameters
    ----------
    seed
        The seed that all the generators derive from.
    names
        The names that set this family apart from others with the same seed.
    """

    seed: int = 0
    names: tuple[str, ...] = ()

    def child(self, *names: object) -> "Streams":
        """Derive a family that is independent of this one. Equal `names` give the same family."""
        return Streams(self.seed, (*self.names, *map(str, names)))

    def rng(self, name: str) -> np.random.Generator:
        """Start a generator, such as `"arrivals"`. It gives the same numbers every time."""
        path = "/".join((str(self.seed), *self.names, name))
        return np.random.default_rng(int.from_bytes(hashlib.sha256(path.encode()).digest()))
