"""Chapter 5: the covering LP in which p rows may stay unmet."""
