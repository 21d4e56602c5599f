"""The `covercheck` command: arguments, lists of files and exit codes. Nothing here judges."""
