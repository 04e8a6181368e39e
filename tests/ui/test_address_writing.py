from blotto_core import preset
from blotto_core.files.links import LINK_PARAMETER, decode_link
from blotto_ui.frame import address


class Query:
    """The address as a request carries it, and the changes that go back to the tab."""

    def __init__(self):
        self.carried, self.sent = {}, []

    def to_dict(self):
        return self.carried

    def from_dict(self, parameters):
        self.sent.append(parameters)


def test_a_redo_that_overtakes_its_undo_still_reaches_the_address(monkeypatch):
    query, tab = Query(), address.Address()
    monkeypatch.setattr(address.st, "query_params", query)
    edited, undone = preset("one-g2").replace(C=2), preset("one-g2")
    tab.write(edited)
    query.carried = query.sent[-1]
    for game in (edited, undone, edited, edited):
        tab.write(game)
    assert [decode_link(each[LINK_PARAMETER]) for each in query.sent] == [edited, undone, edited]
