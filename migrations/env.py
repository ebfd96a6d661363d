"""Alembic's entry point. The caller lends the connection: see `store.migrating`."""

from alembic import context

from pinwheel_catalog.store.schema import tables

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=tables,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
