"""Reimplementations of Torque and GraMoFoNe, the two tools that the paper compares with.

An `Instance` goes in, and the vertices of a best match come out, or None. Each file stands alone.
"""
