"""A synthetic backup that every later version must open. Never make it again: add another beside it.

It has a record of every kind of its day. Cranes 1 and 2 have a limit of 2.6 mm and baselines of 0.30 mm. Crane 1 then
measured 3.00 mm, and Crane 2 measured 0.55 mm and a voided 9.00 mm. Nobody in it has a password.
"""

from pathlib import Path

BACKUP = Path(__file__).with_name("format-1.tar.gz")
PLANNER_TOKEN = "484bedf4099a2832c748d4da68dd58bac048d18c"
REPORT_SHA256 = "55dad4f4e95fe507aabf055bc4be4750a1efc93dc012e96a8c69e5cb9c4dcbc8"
PHOTO_SHA256 = "7c4c53bb72813a79e686439cb1ef97e98601336a23f17aca806f3fa89723d089"
