"""Tells a mail server's final refusal from one that an admin, or time, can put right."""

import re

_STATUS = re.compile(r"\s*#?(5\.\d{1,3}\.\d{1,3})\b")
# The enhanced status codes that blame the recipient's address, a closed mailbox, the size or the content.
_FINAL_STATUS = re.compile(r"5\.1\.(1|2|3|4|6|10)|5\.2\.(1|3)|5\.3\.4|5\.6\.\d+")
# What servers without such codes say for the same.
_FINAL_WORDS = re.compile(
    r"(no such|unknown|invalid) (user|recipient|mailbox)|unroute?able address|message (size|(is )?too (large|big))"
    r"|(user|recipient|mailbox) (unknown|not found|unavailable|does not exist)",
    re.IGNORECASE,
)
_ABOUT_US = re.compile(r"\b(sender|relay|auth)", re.IGNORECASE)


def is_final(code: int, reply: str) -> bool:
    """Only a clear refusal of this recipient or this content is final. In doubt, the mail is tried again."""
    if code < 500:
        return False
    if status := _STATUS.match(reply):
        return bool(_FINAL_STATUS.fullmatch(status[1])) and "sender address" not in reply.lower()
    return bool(_FINAL_WORDS.search(reply)) and not _ABOUT_US.search(reply)
