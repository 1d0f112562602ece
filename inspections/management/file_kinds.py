# The names of inspections.imports.kinds. `--help` lists them before Django is set up, when that module cannot load.
KIND_NAMES = ("bearings", "limits", "meter-readings", "measurements", "services", "findings")
