"""The Streamlit app: the shell, one script a page, and what the pages share."""
