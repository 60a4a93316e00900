"""The viewer's state, and its events. Each event is a function from a state to the next."""
