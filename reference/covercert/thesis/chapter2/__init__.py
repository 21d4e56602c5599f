"""Chapter 2: the dual of one row rises at a time, and the densest row comes last."""
