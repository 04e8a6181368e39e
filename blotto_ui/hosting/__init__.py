"""What the pages need from the server that runs them, beyond Streamlit's public API."""
