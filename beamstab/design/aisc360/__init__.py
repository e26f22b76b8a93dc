"""ANSI/AISC 360 for I-members, with Design Guide 25 for tapered and partly restrained ones.

The notation is the standard's: x is the major axis, and y the minor one. Values are in N and mm.
"""
