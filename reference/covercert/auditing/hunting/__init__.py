"""The search for an instance on which someone's solver fails."""
