"""The commands that make passports and station files from what users have."""

import argparse
from pathlib import Path
from typing import Any

from gpa_web.terminal import naming_flags, print_json, warn
from units.errors import InputError
from units.files.decoding import decode, read_file
from units.files.passports.catalogue import whole_catalogue
from units.files.passports.drafts import draft_passport
from units.files.passports.gaslib import parse_gaslib
from units.files.passports.points import parse_points


def passport_from_points(options: argparse.Namespace) -> None:
    text = _text(options.points)
    try:
        points = parse_points(text)
    except InputError as error:
        raise error.within(str(options.points)) from None
    reference = dict(zip(("z", "r_j_kg_k", "t_k"), options.reference, strict=True))
    _print_draft(
        options, kind="points", points=points, reference=reference, speed_range_rpm=options.speed_range_rpm
    )


def passport_from_engauge(options: argparse.Namespace) -> None:
    fields = {name: getattr(options, name) for name in ("flow_uom", "head_uom", "suction_density_kg_m3")}
    _print_draft(
        options, kind="engauge", head=_text(options.head), efficiency=_text(options.efficiency), **fields
    )


def catalogue(options: argparse.Namespace) -> None:
    print_json(whole_catalogue())


def gaslib(options: argparse.Namespace) -> None:
    specs, notes = parse_gaslib(read_file(options.file), str(options.file), options.station, options.timezone)
    if len(specs) > 1:
        codes = ", ".join(spec.code for spec in specs)
        raise InputError(f"{options.file}: it has several stations; choose one with --station: {codes}")
    for note in notes:
        warn(note)
    print_json(specs[0].document())


def _text(path: Path) -> str:
    content = read_file(path)
    try:
        return decode(content)
    except InputError as error:
        raise error.within(str(path)) from None


def _print_draft(options: argparse.Namespace, **fields: Any) -> None:
    with naming_flags():
        passport, warnings = draft_passport(
            {"code": options.code, "nominal_speed_rpm": options.nominal_speed_rpm, **fields}
        )
    for warning in warnings:
        warn(warning)
    print_json(passport.document())
