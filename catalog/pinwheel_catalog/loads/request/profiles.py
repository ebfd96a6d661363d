"""A profile's options, as a source for a request."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pinwheel_catalog.inputs.units import SizeValue
from pinwheel_catalog.loads.request.from_file import parse_request
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.store.library.file import library_path, reading
from pinwheel_catalog.store.library.profiles import Profile, all_profiles, profile_among


def profiles_in(library: os.PathLike[str] | str | None) -> dict[str, Profile]:
    with reading(library_path(library)) as connection:
        return all_profiles(connection)


def profile_named(name: str | None, library: os.PathLike[str] | str | None) -> Profile | None:
    """Look a profile up. No library is opened if no name is given."""
    return profile_among(profiles_in(library), str(name)) if name else None


def request_under(
    profile: Profile | None,
    box: SizeValue | None,
    given: Mapping[str, Any],
    *,
    opens_files: bool = True,
) -> LoadRequest:
    request = parse_request(box, given, profile.options if profile else {}, opens_files=opens_files)
    return replace(request, profile=profile.name) if profile else request
