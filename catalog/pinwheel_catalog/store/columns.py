"""How the catalog and the library declare their tables."""

from typing import Any

from sqlalchemy import Column, ForeignKey, MetaData


def new_metadata() -> MetaData:
    return MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )


def column(
    name: str, kind: Any, doc: str, *links: ForeignKey, unit: str | None = None, **options: Any
) -> Column[Any]:
    """Declare a column with its text for `column_docs`. It is NOT NULL unless that is stated."""
    options.setdefault("nullable", False)
    return Column(name, kind, *links, doc=doc, info={"unit": unit}, **options)
