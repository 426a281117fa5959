"""The same history, saved in many ways, must read the same."""

import gzip

import numpy as np
import pandas as pd
import pytest

from harness.readers.tables import files
from models import InputError

RNG = np.random.default_rng(0)
SLOTS = pd.date_range("2026-01-05", periods=15 * 48, freq="30min")
SLOTS = SLOTS[(SLOTS.hour >= 8) & (SLOTS.hour < 14)]
COUNTS = pd.DataFrame(
    {
        "when": SLOTS,
        "calls": RNG.integers(800, 1300, len(SLOTS)),
        "aht_minutes": RNG.uniform(2, 6, len(SLOTS)).round(2),
    }
)
LOG = pd.DataFrame({"when": SLOTS + pd.to_timedelta(RNG.integers(0, 1800, len(SLOTS)), "s")})
LOG["queue"], LOG["duration_minutes"] = "Café", COUNTS.aht_minutes


def csv(frame, **options):
    return frame.to_csv(index=False, lineterminator="\n", **options)


def split(frame, date="%Y-%m-%d", time="%H:%M:%S"):
    when = frame.when.dt
    return csv(
        frame.drop(columns="when").assign(Date=when.strftime(date), Time=when.strftime(time))
    )


def serials(frame):
    return (frame.when - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)


def with_cover(frame):
    def write(path):
        with pd.ExcelWriter(path) as book:
            pd.DataFrame({"About": ["An export"]}).to_excel(book, sheet_name="Notes", index=False)
            cells = frame.assign(day=frame.when.dt.date, time=frame.when.dt.time).drop(
                columns="when"
            )
            cells.to_excel(book, sheet_name="Data", index=False, startrow=2, startcol=1)

    return write


FORMS = {
    "clean": csv,
    "bom": lambda f: csv(f).encode("utf-8-sig"),
    "utf-16": lambda f: csv(f, sep="\t").encode("utf-16"),
    "utf-16 without a mark": lambda f: csv(f).encode("utf-16-be"),
    "cp1252": lambda f: csv(f).encode("cp1252"),
    "gzip": lambda f: gzip.compress(csv(f).encode()),
    "semicolons and decimal commas": lambda f: csv(f, sep=";", decimal=","),
    "spaces": lambda f: split(f).replace(",", "  "),
    "crlf": lambda f: csv(f).replace("\n", "\r\n"),
    "cr": lambda f: csv(f).replace("\n", "\r"),
    "upper case": lambda f: csv(f).upper(),
    "title": lambda f: "Calls report\nFrom,2026-01-05\nTo,2026-01-19\n\n" + csv(f),
    "empty and total rows": lambda f: csv(f).replace("\n", "\n,,\n\n", 3) + "Total,187000,4.1\n",
    "header on every page": lambda f: csv(f[:90]) + csv(f[90:]),
    "unsorted": lambda f: csv(f.sample(frac=1, random_state=0)),
    "row numbers": lambda f: f.to_csv(),
    "two columns": split,
    "day first": lambda f: csv(f, date_format="%d/%m/%Y %H:%M:%S"),
    "month first, 12 hours": lambda f: csv(f, date_format="%m/%d/%y %I:%M:%S %p"),
    "words": lambda f: split(f, "%A, %B %d, %Y", "%I:%M:%S%p").lower(),
    "short month": lambda f: split(f, "%d-%b-%y"),
    "yymmdd": lambda f: split(f, "%y%m%d"),
    "packed": lambda f: split(f, "%Y%m%d", "%H%M%S"),
    "dots": lambda f: csv(f, date_format="%d.%m.%Y %H.%M.%S"),
    "iso with an offset": lambda f: csv(f, date_format="%Y-%m-%dT%H:%M:%S.000+01:00"),
    "serials": lambda f: csv(f.assign(when=serials(f))),
    "serial and fraction": lambda f: csv(
        f.assign(date=serials(f) // 1, time=serials(f) % 1).drop(columns="when")
    ),
    "xlsx": lambda f: lambda path: f.to_excel(path, index=False),
    "xlsx with a cover sheet": with_cover,
}


def assert_same(records, frame):
    assert records.seconds.tolist() == frame.when.to_numpy("datetime64[s]").astype(int).tolist()
    assert records.counts.tolist() == list(frame.get("calls", [1] * len(frame)))
    assert records.interval_minutes == (30 if "calls" in frame else 0)


@pytest.mark.parametrize("frame", [COUNTS, LOG], ids=["counts", "log"])
@pytest.mark.parametrize("form", FORMS)
def test_each_saved_form_reads_as_the_clean_file(read, frame, form):
    records = read(FORMS[form](frame))
    assert_same(records, frame)
    assert records.service_minutes == pytest.approx(COUNTS.aht_minutes)


@pytest.mark.parametrize(
    ("mark", "delimiter"), [(",", ","), (".", ";"), ("\u00a0", ";"), ("'", "\t")]
)
def test_thousands_separators(read, mark, delimiter):
    grouped = COUNTS.calls.map("{:,}".format).str.replace(",", mark)
    assert_same(read(csv(COUNTS.assign(calls=grouped), sep=delimiter)), COUNTS)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("time", ["%H:%M", "%I:%M %p"])
def test_a_grid_either_way_up_with_totals(read, turned, time):
    when = COUNTS.when.dt
    cells = COUNTS.assign(day=when.date, time=when.strftime(time))
    grid = cells.pivot_table("calls", "day", "time", "sum", margins=True, margins_name="Total")
    assert_same(read("Calls by day\n" + (grid.T if turned else grid).to_csv()), COUNTS)


def test_other_layouts_of_counts(read):
    when, plain = COUNTS.when.dt, COUNTS[["when", "calls"]]
    ends = COUNTS.when + pd.Timedelta("30min")
    spans = when.strftime("%H:%M-") + ends.dt.strftime("%H:%M")
    dates = when.strftime("%Y-%m-%d")
    teams = {"a": 7, "b": plain.calls - 7, "Total": plain.calls}
    for text in [
        csv(plain, header=False),
        csv(pd.DataFrame({"interval_end": ends, "inbound": COUNTS.calls, "calls_lost": 3})),
        csv(
            pd.DataFrame(
                {"date": dates.mask(dates.duplicated(), ""), "slot": spans, "n": COUNTS.calls}
            )
        ),
        csv(pd.concat([plain, plain[-30:]])),  # overlapping exports
        csv(pd.concat(plain.assign(team=team, calls=calls) for team, calls in teams.items())),
    ]:
        assert_same(read(text), COUNTS)


@pytest.mark.parametrize(
    ("text", "rows", "setting", "value"),
    [
        (csv(COUNTS[:60], date_format="%d/%m/%Y %H:%M"), 60, "date_format", "%d/%m/%Y"),
        (csv(COUNTS.assign(logged=COUNTS.when + pd.Timedelta("1h"))), 180, "time", "WHEN"),
        (csv(COUNTS.assign(chats=5)), 180, "count", "calls"),
        (csv(COUNTS.rename(columns={"calls": "age"}).assign(id=range(180))), 180, "count", "age"),
    ],
    ids=["day or month", "two times", "two counts", "log or counts"],
)
def test_an_ambiguous_file_names_the_setting_that_settles_it(read, text, rows, setting, value):
    with pytest.raises(InputError, match=f"arrivals.{setting}="):
        read(text)
    records = read(text, **{setting: value})
    assert_same(records, COUNTS[:rows])


def test_two_sheets_of_data_need_a_choice(read):
    def write(path):
        with pd.ExcelWriter(path) as book:
            LOG.to_excel(book, sheet_name="Old", index=False)
            COUNTS.to_excel(book, sheet_name="New", index=False)

    with pytest.raises(InputError, match=r"arrivals\.sheet.*Old, New"):
        read(write)
    assert_same(read(write, sheet="new"), COUNTS)


def test_a_sheet_that_is_passed_over_is_named(read):
    def write(path):
        with pd.ExcelWriter(path) as book:
            LOG[:2].to_excel(book, sheet_name="Late", index=False)
            COUNTS.to_excel(book, sheet_name="Main", index=False)

    assert "Sheet: Main. Not read: Late (2 rows)." in "".join(read(write).notes)
    with pytest.raises(InputError, match=r"Sheet: Main\. Not read: Late"):
        read(write, time="missing")


def test_durations_need_a_unit_unless_they_show_it(read):
    bare = LOG.rename(columns={"duration_minutes": "duration"}).assign(duration=90)
    assert "arrivals.service_unit" in read(csv(bare)).notes[-1]
    assert read(csv(bare)).service_minutes is None
    for records in [
        read(csv(bare), service_unit="seconds"),
        read(csv(bare.assign(duration="0:01:30"))),
        read(csv(bare.assign(end=bare.when + pd.Timedelta("90s")))),
    ]:
        assert set(records.service_minutes) == {1.5}


def test_rows_are_merged_by_id_only_when_asked(read):
    legs = LOG.assign(call_id=np.arange(len(LOG)) % 12)  # the numbers start again each day
    text = csv(pd.concat([legs, legs.assign(when=legs.when + pd.Timedelta("4min"))]))
    assert read(text).counts.sum() == 2 * len(LOG)
    assert_same(merged := read(text, id="call_id"), LOG)
    assert merged.service_minutes == pytest.approx(2 * LOG.duration_minutes)


def test_a_filter_keeps_rows_and_reports_the_rest(read):
    text = csv(pd.concat([LOG, LOG[:5].assign(queue="Test")]))
    assert_same(records := read(text, where="Queue!=test|demo"), LOG)
    assert "5 rows (not Queue!=test|demo)" in "".join(records.notes)


def test_a_time_zone_converts_times_that_state_theirs(read):
    utc = csv(LOG.assign(when=LOG.when + pd.Timedelta("5h")), date_format="%Y-%m-%dT%H:%M:%SZ")
    assert_same(read(utc, timezone="America/New_York"), LOG)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("when,calls\n", "no rows"),
        ("name,age\nAda,36\nBo,41\n", "No column holds times"),
        (csv(COUNTS).replace("2026-01-06", "2026-13-45"), "line 14"),
        (csv(COUNTS.assign(calls=-COUNTS.calls)), "values of calls are unreadable"),
        (csv(COUNTS[::4]), "120 minutes"),
        (csv(pd.concat([COUNTS[:60:2], COUNTS[60:]])), "longer on others"),
        (csv(pd.concat([COUNTS, COUNTS[3:4].assign(calls=1)])), "Line 182 gives another count"),
        (csv(COUNTS) + "2026-01-20 08:00:00,1,234,4.5\n", "Line 182 has more cells"),
        (gzip.compress(csv(COUNTS).encode())[:-40], "cannot be read"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_file_that_would_be_misread_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_files_over_the_limits_are_refused(read, monkeypatch):
    with pytest.raises(InputError, match="20,000,000 rows"):
        read(gzip.compress(b"1\n" * 20_000_002, compresslevel=1))
    monkeypatch.setattr(files, "MAX_BYTES", 100_000)
    for content in gzip.compress(b"1" * 100_001), lambda p: pd.concat([LOG] * 9).to_excel(p):
        with pytest.raises(InputError, match="unpacked"):
            read(content)
