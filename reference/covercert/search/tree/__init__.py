"""Branch and bound, with the kernel's rules as its steps."""
