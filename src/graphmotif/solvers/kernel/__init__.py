"""What the compiled kernels share: array types, small building blocks, and the compiler's cache.

Plain arrays go in and out. Start with `types.py`, then `jit.py`. Kernels make their arrays with
`arrays.py`. A change to any file here makes every kernel compile again.
"""
