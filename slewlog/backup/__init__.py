"""Backups that do not depend on the kind of database. docs/backup.md gives the format."""
