"""Reads a page's parameters, and makes the form's fields that show them again."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from flask import request
from werkzeug.exceptions import ServiceUnavailable

from pinwheel_catalog.errors import FileError, InputError, PinwheelError, blaming, quoted
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import MM_PER, Size, typed_size
from pinwheel_catalog.inputs.vehicles import parse_vehicle
from pinwheel_catalog.loads.request.kinds import bare_units
from pinwheel_catalog.loads.request.load_request import NEEDS
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.profiles import profiles_in
from pinwheel_catalog.loads.request.sources import excluded_by
from pinwheel_catalog.loads.request.topics import TOPICS
from pinwheel_catalog.mentions import worded
from pinwheel_catalog.render.labels import label_of, label_with
from pinwheel_catalog.render.library_text import option_facts
from pinwheel_catalog.store.library.profiles import Profile, folded, profile_among
from pinwheel_catalog.web.conversion import MEASURE_OF, converted, in_inches
from pinwheel_catalog.web.fields import MENUS, OWN, OWN_FIELDS, UNIT_SYSTEMS, Field
from pinwheel_catalog.web.guards import PastLimit, Workload, check_seconds

_YES, _NO = ("", "1", "true", "on", "yes"), ("0", "false", "off", "no")
_UNIT_OPTIONS = {"unit": "length", "weight_unit": "weight"}
# A form sends these about itself. No link needs them.
_MEMORY = "example", "layout_for", "beta_shown", "profile_shown"


class Backend(NamedTuple):
    db: Path | None
    workload: Workload
    library: Path
    may_write: bool


class Form:
    """A page's parameters.

    `typed` is what was sent, and `values` has that by option, as for a command. An address may give
    `unit`, `weight_unit`, or any pallet or vehicle, where the form has menus. An `example` fills
    blank fields, in which it shows only as a placeholder, as the `profile`'s values do. A form that
    `is_partial` holds rules and no whole request, so none of its fields depends on another.
    """

    def __init__(self, typed: Mapping[str, str], *, is_partial: bool = False) -> None:
        self.is_partial, self.profiles = is_partial, dict[str, Profile]()
        self.typed, self.values = dict(typed), dict(typed)
        self.example: dict[str, str] = {}
        self.error: InputError | None = None
        self.status = 200
        if system := typed.get("units"):
            length, _, weight = system.partition("-")
            units = UNIT_SYSTEMS.get(system, (length, weight))
            self.values |= zip(_UNIT_OPTIONS, units, strict=True)
        if shown := dict(parse_qsl(self.typed.pop("shown", ""))):
            self._convert(Form(shown | {"shown": ""}))
        typed = self.typed
        for menu in OWN_FIELDS:
            if typed.get(menu) == OWN:
                self.values[menu] = ""
                for name, own in OWN_FIELDS[menu].items():
                    self.values[own.option] = self.text(own.option) or typed.get(name, "")

    def put(self, **texts: str) -> None:
        self.typed |= texts
        self.values |= texts

    def offer_profiles(self, library: Path) -> None:
        """Read the profiles. One that has just been chosen clears the fields that it sets."""
        try:
            self.profiles = profiles_in(library)
        except FileError:
            if self.text("profile"):  # Other requests do not depend on the library.
                raise
        known = self.profiles.get(folded(self.text("profile")))
        if self.typed.get("profile_shown", self.profile_shown) != self.profile_shown:
            rules = known.options if known else {}
            self.put(**dict.fromkeys({*rules, *excluded_by(rules)}, ""))
            if not self.text("pallet") and "pallet" not in rules:
                self.put(**usual_pallet(self.typed))
        if known:
            self.put(profile=known.name)

    @property
    def profile_shown(self) -> str:
        return f":{folded(self.text('profile'))}"

    @property
    def profile(self) -> Profile | None:
        with blaming("profile"):
            name = self.text("profile")
            return profile_among(self.profiles, name) if name else None

    @property
    def _rules(self) -> Mapping[str, Any]:
        known = self.profiles.get(folded(self.text("profile")))
        return known.options if known else {}

    def profile_menu(self) -> Field:
        choices = [("", "None"), *((it.name, it.name) for it in self.profiles.values())]
        rules = "; ".join(map(": ".join, option_facts(self._rules)))
        return self.select("profile", "Profile", choices, rules or "A customer's rules.")

    def _convert(self, before: "Form") -> None:
        """Convert the values that were typed under other units, and have not been changed since."""
        for name, measure in MEASURE_OF.items():
            if self.typed.get(name) and self.typed[name] == before.typed.get(name):
                old, new = (form._bare_units[measure] for form in (before, self))
                self.typed[name] = self.values[name] = converted(name, self.typed[name], old, new)

    @property
    def _bare_units(self) -> dict[str | None, str]:
        return bare_units(self.text("unit"), self.text("weight_unit"))

    @property
    def shown(self) -> str:
        """Return the units and the values as the form shows them.

        The form sends this back. A switch of units can then tell the values to convert from those
        that were typed in the new units.
        """
        values = {name: self.typed[name] for name in MEASURE_OF if self.typed.get(name)}
        values |= {f"own_{name}": self.text(name) for name in MENUS if self._chosen(name) == OWN}
        return urlencode({"units": self.units, **values})

    @property
    def length_unit(self) -> str | None:
        """Return "in" if menus and help are to be in inches, and else None."""
        return "in" if self.text("unit") in ("in", "ft") else None

    def text(self, name: str) -> str:
        return self.values.get(name, "").strip()

    @property
    def units(self) -> str:
        """Return the choice of units: a system's name, or two units."""
        length, weight = self.text("unit") or "mm", self.text("weight_unit") or "kg"
        systems = {("mm", "kg"): "metric", UNIT_SYSTEMS["us"]: "us"}
        return systems.get((length, weight), f"{length}-{weight}")

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        """Return these options as a command would get them. A blank field counts as not given."""
        given: dict[str, Any] = {}
        for name in filter(self._has_effect, names):
            if self.typed.get(name) == OWN and name in MENUS and not self.text(name):
                raise InputError(f"the {name} has no size; type one, or choose from the menu", name)
            if name in self.values and name in OPTIONS and OPTIONS[name].is_flag:
                given |= {name: True} if is_set(name, self.values[name]) else {}
            elif self.text(name):
                given[name] = self.values[name]
        check_seconds(given.get("time_limit"))
        return given

    def _has_effect(self, name: str) -> bool:
        """Return False for a field that depends on a blank one. It is then kept, but not used."""
        is_free = self.is_partial or name not in NEEDS
        return is_free or any(self.text(it) or it in self._rules for it in NEEDS[name])

    @contextmanager
    def showing_errors(self, blamed: str) -> Iterator[None]:
        """Catch a refusal, to show it at its own field, or else at the `blamed` one."""
        try:
            yield
        except InputError as refusal:
            self.error, self.status = refusal, 400
            refusal.option = refusal.option or blamed
        except PastLimit as refusal:
            self.error, self.status = InputError(refusal.message, refusal.option), 413
        except ServiceUnavailable as refusal:
            self.error, self.status = InputError(str(refusal.description)), 503

    @property
    def message(self) -> str:
        return sentence(self.error) if self.error else ""

    @property
    def _blamed(self) -> str | None:
        """Name the field that holds the value which the error is about."""
        option = self.error.option if self.error else None
        if option in _UNIT_OPTIONS:
            return "units"
        for menu, fields in OWN_FIELDS.items():
            for name, own in fields.items() if self._chosen(menu) == OWN else ():
                if own.option == option and (option == menu or not self.typed.get(option)):
                    return name
        return option

    def _chosen(self, menu: str) -> str:
        if self.typed.get(menu) != OWN and self.text(menu):
            with suppress(InputError):
                parse = parse_pallet if menu == "pallet" else parse_vehicle
                return parse(self.text(menu)).code or OWN
        return OWN if self.typed.get(menu, "").strip() else ""

    def link(self, path: str, **changes: Any) -> str:
        """Return the address of this form's state, with some changes. No example goes into it."""
        flags = (name for name, option in OPTIONS.items() if option.is_flag)
        bare = {name: True for name in flags if self.typed.get(name) == ""}  # As in ?tight
        return link(path, self.typed | bare | dict.fromkeys(_MEMORY) | changes)

    def field(
        self, name: str, label: str, help: str, measure: str | None = None, **more: Any
    ) -> Field:
        unit = self._bare_units[measure]
        if self.length_unit:
            help, more["placeholder"] = in_inches(help), in_inches(more.get("placeholder", ""))
        if name in self.example:
            more["placeholder"] = self.example[name]
        if isinstance(self._rules.get(name), str):
            more["placeholder"] = self._rules[name]
        error = self.message if self._blamed == name else ""
        shown = {"n": "N"}.get(unit, unit)
        return Field(name, label, self.typed.get(name, ""), help, error=error, unit=shown, **more)

    def flag(self, name: str, label: str, help: str) -> Field:
        is_checked = name in self.typed and self.typed[name].lower() in _YES
        return self.field(name, label, help)._replace(value=is_checked)

    def select(
        self, name: str, label: str, choices: Iterable[tuple[str, str]], help: str = ""
    ) -> Field:
        """Make a menu.

        A value that was typed into the address stays, even if it is none of the choices.
        """
        offered, text = dict(choices), self.typed.get(name, "")
        if text:
            offered.setdefault(text, text)
        return self.field(name, label, help, choices=offered.items())

    def option(self, name: str) -> Field:
        option, help = OPTIONS[name], for_a_page(OPTIONS[name].help)
        if self.text(name) and not self._has_effect(name):
            help = for_a_page(f"This is not used without [[{']] or [['.join(NEEDS[name])}]].")
        if name in MENUS:
            blank = "None" if name == "vehicle" or self.is_partial else None
            return self.menu(
                name, f"{blank or 'None'}, or the profile's" if self.profiles else blank
            )
        if option.is_flag:
            return self.flag(name, option.label, help)
        if option.kind.choices:
            others = ((each, each) for each in option.kind.choices if each != option.default)
            return self.select(name, option.label, [("", option.default or "–"), *others], help)
        return self.field(
            name, option.label, help, option.kind.measure, placeholder=option.default or ""
        )

    def menu(self, name: str, blank: str | None = None) -> Field:
        """Make the menu of pallets or of vehicles.

        `blank` is the wording for none, if that may be chosen.
        """
        chosen, parts = self._chosen(name), OWN_FIELDS[name].items()
        size, *more = (self.field(part, it.label, it.help, it.measure) for part, it in parts)
        own = [size._replace(value=self.text(name)) if chosen == OWN else size, *more]
        none = [("", blank or "Choose one")] if blank or not chosen else []
        choices = [
            *none,
            *((str(it.code), it.in_words(self.length_unit)) for it in MENUS[name]),
            (OWN, "Own size"),
        ]
        return self.field(name, label_of(name), "", choices=choices, own=own)._replace(value=chosen)

    def unit_menu(self) -> Field:
        choices = {"metric": "Metric: mm and kg", "us": "US: inches and pounds"}
        choices.setdefault(self.units, self.units.replace("-", " and "))
        return self.field("units", "Units", "", choices=choices.items())._replace(value=self.units)

    def topics(self, names: Iterable[str], but: Iterable[Field] = ()) -> dict[str, list[Field]]:
        """Group these options' fields by topic, without those that stand elsewhere."""
        elsewhere = {*_UNIT_OPTIONS, *(each.name for each in but)}
        topics: dict[str, list[Field]] = {topic: [] for topic in TOPICS}
        for name in names:
            if name not in elsewhere:
                topics[OPTIONS[name].topic].append(self.option(name))
        return topics


def is_set(name: str, text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise InputError(f"cannot read {name}={quoted(text)}; write true or false", name)
    return text.lower() in _YES


def for_a_page(message: str) -> str:
    """Word a message so that each option in it names a control of this page, and a value of it."""

    def control(option: str, value: str | None) -> str:
        # The menu of units converts what is typed, so it cannot cure a wrong unit.
        if option in _UNIT_OPTIONS and request.endpoint != "list":
            measure = _UNIT_OPTIONS[option]
            return f"“{value}” after each {measure}" if value else f"the unit of each {measure}"
        if option in MENUS and value:
            if known := next((it for it in MENUS[option] if it.code == value), None):
                return f"“{label_of(option)}: {known.in_words().partition(',')[0]}”"
            return f"“{OWN_FIELDS[option][f'own_{option}'].label}: {value}”"
        return label_with(option, value)

    return worded(message, control)


def sentence(error: PinwheelError) -> str:
    text = for_a_page(error.remark)
    return f"{text[:1].upper()}{text[1:]}"


def link(path: str, parameters: Mapping[str, Any]) -> str:
    """Return an address with these parameters, leaving out any that is None, False or blank."""
    kept = {name: "1" if value is True else value for name, value in parameters.items() if value}
    return f"{path}?{urlencode(kept)}"


def as_typed(options: Mapping[str, Any]) -> dict[str, str]:
    """Return stored options as a form holds them."""
    return {name: "1" if value is True else str(value) for name, value in options.items()}


def usual_pallet(typed: Mapping[str, str]) -> dict[str, str]:
    return {"pallet": "GMA" if Form(typed).length_unit else "P1208"}


def form_or_example(
    typed: Mapping[str, str],
    needed: str,
    examples: Mapping[str, Mapping[str, str]],
    *,
    needs_pallet: bool = True,
) -> Form:
    """Return the form, with an example in its blank fields as long as the `needed` one is blank."""
    if typed.get(needed, "").strip():
        return Form(typed)
    form = Form(
        {**(usual_pallet(typed) if needs_pallet and not typed.get("profile") else {}), **typed}
    )
    example = examples["us" if form.length_unit else "metric"]
    form.example = {name: text for name, text in example.items() if not form.text(name)}
    form.values |= form.example
    return form


def load_box(box: Size, *, exactly: bool = False) -> dict[str, str]:
    """Write a box for the load page, which asks for its height if it has none.

    Sides with no short decimal in the box's unit are rounded down; with `exactly`, they go in mm.
    """
    sides, unit = [*box.base, box.height], box.unit
    if "/" in typed_size(sides, unit) and exactly:
        unit = "mm"
    elif "/" in typed_size(sides, unit):
        step = Fraction(MM_PER[unit]) / 10_000
        sides = [side and side // step * step for side in sides]
    return {"box": typed_size(sides, unit)}
