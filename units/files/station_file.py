"""Reading a station file."""

import json
import re
from typing import Any

import numpy as np

from units.errors import InputError, quoted
from units.files import limits
from units.files.decoding import decode
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.text import gettext as _


def parse_station(content: bytes, name: str) -> StationSpec:
    try:
        return validate(StationSpec, parse_json(content))
    except InputError as error:
        raise error.within(name) from None


def parse_json(content: bytes) -> Any:
    text = decode(content)
    _check_nesting(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            _("line %(line)d, column %(column)d: not valid JSON: %(cause)s")
            % {"line": error.lineno, "column": error.colno, "cause": error.msg}
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(_("The JSON holds a number with too many digits.")) from None


def _check_nesting(text: str) -> None:
    signs = np.frombuffer(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text).encode(), np.uint8)
    depth = np.cumsum(
        np.isin(signs, list(b"[{")).astype(np.int8) - np.isin(signs, list(b"]}")), dtype=np.int32
    )
    limits.check_count(
        depth.max(initial=0), limits.NESTING, _("The JSON is nested too deeply: over %(limit)d levels.")
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise InputError(_("The field %(name)s comes twice in one object.") % {"name": quoted(key)})
        document[key] = value
    return document
