"""Alembic's entry point for a library. The caller lends a connection that is in a transaction."""

from alembic import context

from pinwheel_catalog.store.library.schema import tables

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=tables,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
