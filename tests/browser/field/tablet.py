"""A tablet that can be switched off and on, and the unreliable signal between it and the server."""

from contextlib import closing, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from tests.browser.driving import TABLET
from tests.build import PASSWORD

PLAIN_HOST = "slewlog.test"  # unlike localhost, not a secure context
LOST = object()


class Relay(BaseHTTPRequestHandler):
    def relay(self):
        signal = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if not signal.up:
            return
        if self.command == "POST":
            signal.posts.append((self.path, body))
        reply = signal.instead(self.path, body) or signal.afterwards(self.path, body, self.forward(body))
        if reply is LOST:
            return
        status, headers, content = reply
        with suppress(ConnectionError):
            self.send_response_only(status)
            for name, value in headers:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = relay

    def forward(self, body):
        with closing(HTTPConnection(self.server.target)) as connection:
            connection.request(self.command, self.path, body, {**self.headers, "Connection": "close"})
            response = connection.getresponse()
            return response.status, response.getheaders(), response.read()


class Signal(ThreadingHTTPServer):
    """Every request passes here, the service worker's too, which the browser's own offline switch can miss."""

    daemon_threads = False  # so that closing waits for requests that still use the database
    request_queue_size = 64

    def __init__(self, server_url):
        super().__init__(("127.0.0.1", 0), Relay)
        self.target = urlsplit(server_url).netloc
        self.up = True
        self.posts = []
        self.behave()

    def behave(self, instead=None, afterwards=None):
        """`instead` may answer in the server's place; `afterwards` may change or lose what the server answered."""
        self.instead = instead or (lambda path, body: None)
        self.afterwards = afterwards or (lambda path, body, reply: reply)


class Tablet:
    def __init__(self, chromium, options, profile, signal):
        self.chromium, self.options, self.profile, self.signal = chromium, options, profile, signal
        self.context = self.page = None
        self.host = "localhost"
        self.faults = []

    def switch_on(self):
        flags = [*self.options["args"], "--no-proxy-server", f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1"]
        self.context = self.chromium.launch_persistent_context(
            self.profile,
            **self.options | {"args": flags},
            viewport=TABLET,
            has_touch=True,
            base_url=f"http://{self.host}:{self.signal.server_port}",
            offline=not self.signal.up,
        )
        self.context.set_default_timeout(30_000)
        self.context.on("weberror", lambda fault: self.faults.append(str(fault.error)))
        self.page = self.context.pages[0]

    def switch_off(self):
        if self.context:
            self.context.close()
        self.context = None

    def restart(self):
        self.switch_off()
        self.switch_on()
        self.page.goto("/field/")

    def set_signal(self, up):
        self.signal.up = up
        self.context.set_offline(not up)

    def log_in(self, user):
        if not self.context:
            self.switch_on()
        self.page.goto("/login/?next=/field/")
        self.fill_log_in(user)

    def fill_log_in(self, user):
        self.page.locator("[name=username]").fill(user.username)
        self.page.locator("[name=password]").fill(PASSWORD)
        self.page.get_by_role("button", name="Log in").click()
        self.page.wait_for_url(lambda address: urlsplit(address).path == "/field/")
        self.until(f"state.user?.id === {user.pk} && state.loggedIn && !state.syncing")
        self.until("!state.secure || (state.offlineReady && navigator.serviceWorker.controller)")

    def run(self, expression, given=None, page=None):
        """Evaluates JavaScript, with data.js as `data`."""
        script = f"""async (given) => {{
            const data = await import("/static/field/data.js");
            await data.start();
            return {expression};
        }}"""
        return (page or self.page).evaluate(script, given)

    def until(self, condition):
        self.run(f"""new Promise((resolve, reject) => {{
            setInterval(() => {{ const state = data.state(); if ({condition}) resolve(); }}, 25);
            const seen = () => JSON.stringify([{{...data.state(), pack: undefined}}, data.entries()]);
            setTimeout(() => reject(new Error(seen())), 30_000);
        }})""")

    def state(self, name):
        return self.run("data.state()[given]", name)

    def entry_states(self):
        return self.run("data.entries().map((entry) => entry.state)")
