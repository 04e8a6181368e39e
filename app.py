"""Blotto Lab's dashboard: ``streamlit run app.py``.

Streamlit imports this file once, for the server, and then runs it as a script for every page.
"""

import streamlit as st

if __name__ == "__main__":
    from blotto_ui.frame import navigation

    navigation.run()
else:
    from starlette.middleware import Middleware

    from blotto_ui.hosting.bundles import BundledRuns
    from blotto_ui.hosting.compression import CompressedOnce
    from blotto_ui.hosting.departures import QuietDepartures
    from blotto_ui.hosting.index_page import AmendedIndex
    from blotto_ui.hosting.internals import mend_the_start_of_runs, spare_recent_downloads
    from blotto_ui.hosting.scripts import script_routes
    from blotto_ui.hosting.stragglers import NoStragglers
    from blotto_ui.views.classroom.rooms.server import RoomServer

    mend_the_start_of_runs()
    spare_recent_downloads()
    rooms = RoomServer()
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    app = st.App(
        __file__,
        routes=[*script_routes(base), *rooms.routes(base)],
        middleware=[
            Middleware(QuietDepartures),
            Middleware(BundledRuns),
            Middleware(NoStragglers),
            Middleware(AmendedIndex, base),
            Middleware(CompressedOnce, base),
        ],
        lifespan=rooms.lifespan,
    )
