"""The science of tour scheduling, as a library. The names in `__all__` are the public ones.

Each is imported when it is first used, so that a program which needs none of the solvers does
not wait for SciPy and numba. `__init__.pyi` lists them.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
