"""What each player does at equilibrium, and why neither can do better."""

from blotto_ui import shell
from blotto_ui.strategies import views

shell.page("Strategies", c_control=True)
shell.live_result(views.show)
