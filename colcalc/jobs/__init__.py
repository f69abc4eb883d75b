"""Checking, designing and scheduling a whole job."""
