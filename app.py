"""Blotto Lab's dashboard: ``streamlit run app.py``.

Streamlit imports this file once, for the server, and then runs it as a script for every page.
"""

import streamlit as st

if __name__ == "__main__":
    from blotto_ui.frame import navigation

    navigation.run()
else:
    from blotto_ui.views.classroom.rooms.server import RoomServer

    rooms = RoomServer()
    app = st.App(__file__, routes=rooms.routes(), lifespan=rooms.lifespan)
