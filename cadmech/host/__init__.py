"""The plugin host: hooks, discovery and the built-in registrations."""
