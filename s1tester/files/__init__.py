"""Reading the files that people type, however their editor saved them."""
