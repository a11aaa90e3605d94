"""First-order indices of a given sample by SALib's methods that need no design. Reads JSON, and prints JSON."""
import json
import sys
import time
from importlib.metadata import version

import numpy as np
from SALib.analyze import delta, hdmr, rbd_fast

sample = json.load(sys.stdin)
x, y = np.array(list(sample["inputs"].values())).T, np.array(sample["outputs"]["y"])
problem = {"num_vars": x.shape[1], "names": list(sample["inputs"]), "bounds": [[c.min(), c.max()] for c in x.T]}
methods = {"rbd_fast": (rbd_fast, "S1"), "delta": (delta, "S1"), "hdmr": (hdmr, "S")}
results = []
for name, (method, key) in methods.items():
    start = time.perf_counter()
    first = method.analyze(problem, x, y, seed=1)[key][: x.shape[1]]
    seconds = time.perf_counter() - start
    results.append({"name": f"SALib {version('salib')} {name}", "seconds": seconds, "first": list(map(float, first))})
print(json.dumps(results))
