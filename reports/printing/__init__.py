"""Pages from templates, and the engines that print them."""
