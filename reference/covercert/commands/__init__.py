"""The `covercert` command: one module a subcommand, each with a function `register`."""
