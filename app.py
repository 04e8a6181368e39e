"""Blotto Lab's dashboard: ``streamlit run app.py``."""

from blotto_ui.frame import navigation

navigation.run()
