"""Controls and state that the pages share."""
