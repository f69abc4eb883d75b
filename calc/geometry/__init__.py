"""The section as a shape: its outline, its bars, and the ties that hold them."""
