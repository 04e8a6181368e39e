"""Array types shared by the engine."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def frozen(values: ArrayLike) -> Floats:
    """A read-only copy, for the fields of frozen records."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
