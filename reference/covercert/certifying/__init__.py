"""A cover and a bound on their way to the bytes of a certificate."""
