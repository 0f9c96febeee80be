"""The manual. It is a package only so that its generator can be imported."""
