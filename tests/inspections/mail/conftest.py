from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from tests.processes import free_port


class Postbox:
    """A loopback mail server. `refusals` maps an address to the reply that it gets."""

    def __init__(self):
        self.port, self.accepted, self.refusals, self.data_reply = free_port(), [], {}, "250 OK"
        self.offered = []

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.offered.append(message_from_bytes(envelope.content, policy=policy.default))
        if self.data_reply.startswith("250"):
            self.accepted.append(self.offered[-1])
        return self.data_reply


@pytest.fixture
def postbox(settings):
    box = Postbox()
    controller = Controller(box, hostname="127.0.0.1", port=box.port, server_hostname="localhost", ready_timeout=60)
    controller.start()
    settings.EMAIL_BACKEND = "slewlog.smtp.Backend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", box.port
    settings.EMAIL_URL = f"smtp://127.0.0.1:{box.port}"
    yield box
    controller.stop()
