"""Untrusted search for better covers and tighter bounds. The kernel has the last word."""
