"""From a planar linkage to parts that can be made."""
