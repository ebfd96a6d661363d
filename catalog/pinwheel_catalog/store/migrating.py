"""Brings a database to its newest format."""

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

from pinwheel_catalog.files import shipped


def migrate(connection: Connection, folder: str = "migrations") -> None:
    """Run the migrations in this folder. The library's are in migrations/library."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped(folder)).replace("%", "%%"))
    command.upgrade(config, "head")
