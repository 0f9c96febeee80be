"""The forces that go with a motion. Within this package, units are N, mm, kg and seconds."""
