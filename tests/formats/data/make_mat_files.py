"""Writes the .mat fixtures beside this file, with SciPy. Run it again only to change them."""

from pathlib import Path

import numpy as np
from scipy.io import savemat  # type: ignore[import-untyped]

HERE = Path(__file__).parent
BUS = np.array([[1, 3, 0, 0, 0, 0, 1, 1, 0, 110, 1, 1.1, 0.9], [2, 1, 30.5, 8, 0, 0, 1, 1, 0, 110, 1, 1.1, 0.9]])
GEN = np.array([[1, 30, 0, 20, -20, 1, 100, 1, 60, 0]], dtype=np.int16)
BRANCH = np.array([[1, 2, 0.01, 0.25, 0, 70, 0, 0, 0, 0, 1, -360, 360]])
CASE = {"version": "2", "baseMVA": np.uint8(100), "bus": BUS, "gen": GEN, "branch": BRANCH}

names = np.array([["Forêt"], ["Quay"]], dtype=object)
savemat(HERE / "struct.mat", {"mpc": CASE | {"bus_name": names}}, do_compression=True)
savemat(HERE / "struct-unpacked.mat", {"mpc": CASE | {"bus_name": names}})
savemat(HERE / "loose.mat", CASE | {"branch": BRANCH + 0j})
savemat(HERE / "imaginary.mat", CASE | {"branch": BRANCH + 1j})
