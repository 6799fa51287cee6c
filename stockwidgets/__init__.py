"""Models, explorers and a course on stocking fish.

Lengths are in cm, weights in g and times in years; mortality rates are instantaneous, per year.
The public names are listed in ``__init__.pyi``. Each loads on first use, so the models alone need
no widget or chart library.
"""

import lazy_loader

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
