"""The colors of parts, in sRGB."""

FRAME, GUIDE, DRIVER = "#8d96a3", "#66707e", "#e4572e"
LINKS = ("#2e86de", "#3bb273", "#f2b134", "#8e6bbf", "#17bebb", "#e0699c", "#a3b93a", "#b9773f")
STEEL, CAP, SPACER = "#c9ced6", "#4a505a", "#d8c08a"
OBSTACLE = "#9fb8cc"
