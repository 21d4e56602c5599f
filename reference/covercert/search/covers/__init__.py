"""Better covers from the root LP. Each method's effort is counted in work, never in seconds."""
