"""A certificate as a reader wants it: `content` says what, and `text` and `page` show it."""
