"""The Excel outputs."""
