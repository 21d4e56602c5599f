"""Someone's run of a 0-1 algorithm, held against the thesis."""
