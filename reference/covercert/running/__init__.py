"""When work stops, what it shows meanwhile, and where it runs."""
