"""What `issue` keeps of each revision, and how the next one is compared with it."""
