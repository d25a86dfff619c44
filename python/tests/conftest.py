import os

# Before NumPy and Matplotlib load: small matrices gain nothing from threads, and no window may open.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["MPLBACKEND"] = "agg"
