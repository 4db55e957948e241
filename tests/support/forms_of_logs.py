"""One history, written in the forms that stations use. Nothing here uses the product's code."""

import csv
import io
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import xlwt

ATMOSPHERE_MPA = 0.099
NAMES = {
    "uk": "Дата|Час|ГПА|Тиск на вході|Тиск на виході|Температура на вході|Температура на виході|"
    "Частота обертання|Витрата газу",
    "ru": "Дата|Время|Агрегат|Давление всасывания|Давление нагнетания|Температура на входе|"
    "Температура на выходе|Обороты|Расход газа",
    "en": "Date|Time|Unit|Suction pressure|Discharge pressure|Inlet temperature|Outlet temperature|"
    "Speed|Flow",
    "short": "Дата|Час|№ ГПА|Рвх|Pвих|Твх|Tвих|n|Q",  # Р and Т are Cyrillic, P and T Latin
}
PRESSURES = [
    ("MPa", "МПа", 1),
    ("kPa", "кПа", 1e3),
    ("bar", "бар", 10),
    ("kgf/cm²", "кгс/см2", 1 / 0.0980665),
    ("psi", "psi", 145.0377377),
]
TEMPERATURES = [("°C", "°С", 1, 0), ("K", "К", 1, 273.15), ("°F", "°F", 1.8, 32)]
FLOWS = [("mmscmd", "млн м3/добу", 1), ("Nm3/h", "нм3/год", 1e6 / 24 * 273.15 / 293.15)]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y"]
STATES = ["", "Bad Input", "I/O Timeout", "Shutdown", "#VALUE!"]
COLUMNS = ["p_in_mpa", "p_out_mpa", "t_in_c", "t_out_c", "speed_rpm", "flow_mmscmd"]


def history(rng):
    """Three days of two units, by a local clock."""
    rows = [
        (datetime(2024, 2, 11, 18) + timedelta(hours=6 * step), unit) for unit in "12" for step in range(12)
    ]
    table = pd.DataFrame(rows, columns=["time", "unit"])
    for column, low, high in zip(
        COLUMNS, (4.8, 7, -9, 30, 5000, 14), (5.3, 7.5, 9, 45, 6200, 19), strict=True
    ):
        table[column] = rng.uniform(low, high, len(table)).round(3)
        table.loc[rng.integers(len(table)), column] = np.nan
    return table


def written(table, rng):
    """The file's bytes, and a description of its form."""

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    kind, language = pick("csv", "csv", "csv", "xlsx", "xls"), pick(*NAMES)
    names, side, is_gauge = NAMES[language].split("|"), int(language != "en"), pick(False, True)
    pressure, temperature, flow = pick(*PRESSURES), pick(*TEMPERATURES), pick(*FLOWS)
    said = (("abs", "gauge"), ("абс.", "надл." if language != "ru" else "изб."))[side][is_gauge]
    uoms = [f"{pressure[side]} {said}"] * 2 + [temperature[side]] * 2 + [("rpm", "об/хв")[side], flow[side]]
    values = table[COLUMNS].to_numpy().copy()
    values[:, :2] = (values[:, :2] - ATMOSPHERE_MPA * is_gauge) * pressure[2]
    values[:, 2:4] = values[:, 2:4] * temperature[2] + temperature[3]
    values[:, 5] *= flow[2]

    separator = pick(",", ";", "\t")
    mark, grouping, minus = pick(".", "," if separator != "," else "."), pick("", " ", "\xa0"), pick("-", "−")
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "cp1251" if side else "cp1252")
    minus = "-" if encoding.startswith("cp") else minus
    date, is_split, ends_days, stamps = (
        pick(*DATES),
        pick(False, True),
        pick(False, True),
        pick("text", "serial", "native"),
    )

    def number(value):
        if np.isnan(value):
            return pick(*STATES)
        text = f"{value:,.7f}".replace(",", grouping).replace(".", mark).replace("-", minus)
        return text if kind == "csv" else value

    def moment(time):
        if stamps == "serial":
            serial = (time - datetime(1899, 12, 30)) / timedelta(1)
            return [f"{serial:.6f}".replace(".", mark) if kind == "csv" else serial]
        if stamps == "native" and kind == "xlsx":
            return [time.to_pydatetime()]
        is_end = ends_days and time.hour == 0
        parts = [(time - timedelta(is_end)).strftime(date), "24:00" if is_end else f"{time:%H:%M}"]
        return parts if is_split else [" ".join(parts)]

    times = list(names[:2])[-len(moment(table["time"][0])) :]
    layout, style = pick("units", "units", "wide", "long"), pick("{}, {}", "{} ({})", "{} [{}]", "row")
    titles = [
        (style if style != "row" else "{}, {}").format(*pair) for pair in zip(names[3:], uoms, strict=True)
    ]
    own = list(zip(table["time"], table["unit"], values.tolist(), strict=True))
    if layout == "long":
        header = [[*times, names[2], "Tag", "Value", "Quality"]]
        rows = [
            [
                *moment(time),
                unit,
                title,
                *((number(value), "Good") if value == value else (number(1.0), "Bad")),
            ]
            for time, unit, cells in own
            for title, value in zip(titles, cells, strict=True)
        ]
    elif layout == "wide":
        header = [[*times, *(f"{('Unit', 'ГПА')[side]} {unit} {title}" for unit in "12" for title in titles)]]
        rows = [
            [*moment(one[0]), *map(number, one[2] + two[2])]
            for one, two in zip(own[:12], own[12:], strict=True)
        ]
    else:
        header = (
            [[*times, names[2], *names[3:]], [""] * (len(times) + 1) + uoms]
            if style == "row"
            else [[*times, names[2], *titles]]
        )
        rows = [[*moment(time), unit, *map(number, cells)] for time, unit, cells in own]
    rows += rows[: pick(0, 3)]
    rows = [
        rows[index] for index in pick(range(len(rows)), range(len(rows))[::-1], rng.permutation(len(rows)))
    ]
    if layout != "long" and pick(False, True):
        rows.append(
            [
                ("Total", "Всього")[side],
                *[""] * (len(times) - (layout == "wide")),
                *map(number, values[:6, 4]),
            ]
        )
    grid = (
        pick([], [[("Shift log", "Журнал роботи")[side]], []]) + header + rows[:5] + pick([], [[]]) + rows[5:]
    )
    if pick(False, True):
        grid = [["", *row] for row in grid]
    form = kind, language, layout, style, date, stamps, separator, mark, encoding
    return (_text(grid, separator, encoding) if kind == "csv" else _workbook(grid, kind)), form


def _text(grid, separator, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(grid)
    return text.getvalue().replace("²", "2" if encoding == "cp1251" else "²").encode(encoding)


def _workbook(grid, kind):
    content, book = io.BytesIO(), openpyxl.Workbook() if kind == "xlsx" else xlwt.Workbook()
    sheet = book.active if kind == "xlsx" else book.add_sheet("Sheet1")
    for y, row in enumerate(grid):
        for x, cell in enumerate(row):
            sheet.cell(y + 1, x + 1, cell) if kind == "xlsx" else sheet.write(y, x, cell)
    book.save(content)
    return content.getvalue()
