"""Ways to make a NumPy array whose memory holds addresses."""

import numpy as np

ARRAYS_OF_POINTERS = {
    "objects": lambda: np.array([1, "a"], dtype=object),
    "date and object": lambda: np.zeros(2, [("when", "M8[s]"), ("what", "O")]),
    "one record": lambda: np.zeros(2, [("when", "M8[s]"), ("what", "O")])[:1].reshape(()),
    "nested": lambda: np.zeros(2, [("when", "m8[s]"), ("inner", [("what", "O", 2)])]),
    "colon in a name": lambda: np.zeros(2, [("a:b", "O")]),
    "hidden field": lambda: np.zeros(2, [("a", "i8"), ("b", "O"), ("c", "i8")])[["a", "c"]],
}
if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    ARRAYS_OF_POINTERS["StringDType"] = lambda: np.array(["x" * 99, "y"], np.dtypes.StringDType())
