"""Results as a script sees them."""
