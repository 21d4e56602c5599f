"""Chapter 3: the duals of all unmet rows rise together, after a guess of the dearest columns."""
