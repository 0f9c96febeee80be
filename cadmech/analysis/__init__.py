"""What is reported about a motion."""
