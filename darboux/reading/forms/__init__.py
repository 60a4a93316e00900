"""Each function here proposes the parts of one form in which people write a system."""
