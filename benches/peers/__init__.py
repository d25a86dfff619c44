"""The other ways of talking in NumPy and SciPy, written as a careful user of BLAS would. ../baseline.py has LiDGPR.

Each has a function `curves`, which gives the numbers of `lidgpr run FILE --curves` by step and agent.
"""
