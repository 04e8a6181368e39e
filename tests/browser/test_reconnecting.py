"""A tab that loses its connection, and may come back to a server that has forgotten it."""

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from blotto_core import preset

# A run's end is read off the wire, since React may skip the running state of a quick run.
RERUN = """ending => {
  const send = WebSocket.prototype.send;
  window.rerunBy = null;
  WebSocket.prototype.send = function (bytes) {
    WebSocket.prototype.send = send;
    this.addEventListener('message', function note({data}) {
      if (data.byteLength > 100 || `${new Uint8Array(data).slice(-2)}` !== `${ending}`) return;
      this.removeEventListener('message', note);
      window.rerunBy = this;
    });
    send.call(this, bytes);
  };
  blottoRerun();
}"""
# The third protocol names the session to go on with.
BREAK_AND_FORGET = """connection => {
  const usual = WebSocket;
  window.WebSocket = class extends usual {
    constructor(address, protocols) {
      window.WebSocket = usual;
      super(address, protocols.slice(0, 2));
    }
  };
  connection.close();
}"""
SESSION = "document.querySelector('.st-key-c_control .blotto-slider').control.data.session"


def rerun(lab):
    """Run the whole page, and return the connection that it used."""
    ending = ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY).SerializeToString()
    lab.page.evaluate(RERUN, list(ending))
    connection = lab.page.wait_for_function("window.rerunBy")
    lab.settle()
    return connection


def be_forgotten(lab):
    """After a run of the whole page, which Streamlit would not follow with another."""
    lab.settle()
    session = lab.page.evaluate(SESSION)
    rerun(lab).evaluate(BREAK_AND_FORGET)
    lab.page.wait_for_function(f"old => {SESSION} !== old", arg=session)
    lab.settle()


def test_a_forgotten_tab_comes_back_to_life_and_shows_the_settings_that_hold(lab):
    lab.open("solve", preset("one-g2").replace(C=0.4))
    lab.page.get_by_role("radio", name="Exact (milp)").click()
    lab.page.get_by_role("button", name="Reset").click()
    expect(lab.page.locator(".blotto-status")).to_have_attribute("data-state", "paused")
    be_forgotten(lab)
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "0.4")
    expect(lab.page.get_by_role("radio", name="Fast search")).to_be_checked()
    lab.set_c(0.25)
    lab.wait_for_value(-0.1)


def test_a_forgotten_tab_does_not_give_its_game_the_c_of_an_earlier_one(lab):
    title = lab.page.locator(".blotto-title")
    lab.open("start")
    lab.set_c(0.4)
    lab.page.get_by_role("button", name="Rising prizes").click()
    expect(title).to_have_attribute("data-c", "1.0")
    be_forgotten(lab)
    rerun(lab)
    expect(title).to_contain_text("rising prizes")
    assert title.get_attribute("data-c") == "1.0"


def test_the_focus_does_not_wander_while_the_connection_is_lost(lab):
    lab.open("draw")
    name = lab.page.get_by_label("Name of the game")
    name.focus()
    connection = rerun(lab)
    lab.context.set_offline(True)
    try:
        connection.evaluate("connection => connection.close()")
        expect(name).to_be_disabled()
        # Timers fire in order, so focus.js has had its turns by then.
        lab.page.evaluate("new Promise(resolve => setTimeout(resolve, 400))")
        assert name.evaluate("box => [box, document.body].includes(document.activeElement)")
    finally:
        lab.context.set_offline(False)
