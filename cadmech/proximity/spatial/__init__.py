"""The least distance between moving triangle meshes.

Arrays here have the many items on their last axis, which numpy works through fastest.
"""
