"""The player that fills the γ table in the browser."""
