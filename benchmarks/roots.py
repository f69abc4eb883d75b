"""Our root finder beside SciPy's, on the work that uses it: `python -m benchmarks.roots`.

Both are Chandrupatla's method. The figure is the time with SciPy's over the time with ours, in one run.
"""
