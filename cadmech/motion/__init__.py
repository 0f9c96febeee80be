"""From links and joints to motion over the cycle."""
