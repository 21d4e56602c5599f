"""A verdict as text for a person, and as JSON for a program."""
