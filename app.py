"""Blotto Lab's dashboard: ``streamlit run app.py``."""

from blotto_ui import navigation

navigation.run()
