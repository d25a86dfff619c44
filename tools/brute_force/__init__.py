"""The mathematics of docs/mathematics.md and docs/methods.md, written as plainly as NumPy allows.

It shares no code with the engine and takes no shortcut: every map is worked out from all its samples, at every step.
"""
