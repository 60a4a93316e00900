"""The current problem, its link and its file. Nothing here imports Streamlit."""
