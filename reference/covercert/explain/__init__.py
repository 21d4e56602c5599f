"""A certificate as a reader wants it: `content` says what, and `render` shows it."""
