"""Chapter 4: the method of chapter 3, for programs in which p rows may stay unmet."""
