from django.apps import AppConfig
from django.db.backends.signals import connection_created


class InspectionsConfig(AppConfig):
    name = "inspections"

    def ready(self) -> None:
        """Hand this app's work to the layers below it, which may not import it."""
        from fleet.operations.locks import register_refresh
        from inspections.condition.operations.refresh import refresh_machine
        from inspections.management.upgrade import finish_upgrade
        from slewlog.postgresql import set_up_connection
        from slewlog.startup import register_upgrade_step

        register_refresh(refresh_machine)
        register_upgrade_step(finish_upgrade)
        connection_created.connect(set_up_connection)
