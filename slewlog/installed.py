# The product's own apps. They are named outside the settings because `slewlog` finds commands before it reads those.
APPS = ("slewlog", "fleet", "inspections", "selection")
