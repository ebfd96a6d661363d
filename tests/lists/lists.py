"""Reads a list that a test holds as text or bytes."""

import io

from pinwheel_catalog.lists.reading import Reading, read_sku_list


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_sku_list(io.BytesIO(data), Reading(**{"mapping": {}, **options}))


def carton(skus):
    (item,) = skus.items
    assert not isinstance(item.carton, str), item.carton
    return item.carton
