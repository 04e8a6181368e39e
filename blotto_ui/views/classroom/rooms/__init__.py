"""The rooms' server, which runs beside Streamlit and needs no session of its."""
