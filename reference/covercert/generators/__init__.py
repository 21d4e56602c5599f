"""Instances to try things on: seeded ones, worst cases, and strategies for Hypothesis."""
