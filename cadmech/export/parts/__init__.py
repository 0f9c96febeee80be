"""What it takes to make a design: a file for each part, the bill of materials, the order of assembly."""
