"""Exports of call centres and tills, in their own words and layouts."""

# ruff: noqa: E501  (one export a line)

import re
import shlex
from functools import partial

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date

from harness.config.overrides import _parse
from harness.history.description import describe
from harness.tables.words import suggest
from models import InputError, Week

RNG = np.random.default_rng(1)
HOURS = pd.Series(pd.date_range("2025-02-24", periods=21 * 24, freq="h"))
N = len(HOURS)
OFFERED = pd.Series(RNG.integers(20, 120, N))
LOST = pd.Series(RNG.binomial(OFFERED, 0.1))
ANSWERED = OFFERED - LOST
TALK, HOLD, WRAP, WAIT = (
    pd.Series(RNG.integers(a, b, N)) for a, b in [(90, 400), (0, 60), (10, 90), (1, 80)]
)
HANDLE = TALK + HOLD + WRAP
CAME = HOURS + pd.to_timedelta(RNG.integers(0, 3600, N), "s")
LEFT = pd.Series(RNG.random(N) < 0.15)
DATE, TIME = HOURS.dt.strftime("%Y-%m-%d"), HOURS.dt.strftime("%H:%M")


def table(heads, *columns):
    return pd.DataFrame(dict(zip(heads.split(","), columns, strict=True)))


def after(seconds):
    return CAME + pd.to_timedelta(seconds, "s")


def hms(seconds):
    return pd.to_datetime(seconds, unit="s").dt.strftime("%H:%M:%S")


def worded(spelling):
    return HANDLE.map(lambda seconds: spelling.format(*divmod(seconds, 60)))


def epoch(moments):
    return moments.to_numpy("datetime64[s]").astype(int)


def blocks(heading, header_first=True, repeated=False):
    lines = ["Time,Calls"] * header_first
    for day, hours in HOURS.groupby(HOURS.dt.date):
        lines += [heading.format(day, OFFERED[hours.index].sum())] + ["Time,Calls"] * repeated
        lines += [f"{TIME[row]},{OFFERED[row]}" for row in hours.index]
        lines += [f"Total,{OFFERED[hours.index].sum()}", ""] * repeated
    return "\n".join(lines)


def suggested(message):
    """The settings in a message, as a shell and Hydra pass them on."""
    pasted = re.findall(r"'arrivals\.\w+=[^']+'|arrivals\.\w+=\S+", message)
    parsed = [_parse(shlex.split(one)[0]) for one in pasted]
    assert len(parsed) == 1
    return {one.key_or_group.removeprefix("arrivals."): one.value() for one in parsed}


Y, M, D, H = HOURS.dt.year, HOURS.dt.month, HOURS.dt.day, HOURS.dt.hour
ENDS = HOURS + pd.Timedelta("1h")
COUNTS = {
    "hr and cnt": table(
        "instant,dteday,season,yr,mnth,hr,weekday,temp,casual,registered,cnt",
        range(N), DATE, 1, 0, M, H, HOURS.dt.day_of_week, TALK / 400, LOST, ANSWERED, OFFERED,
    ),
    "a quantity": table("Report date,Date,Time,store_id,qty,tips", "2025-04-01", DATE, TIME, 4, OFFERED, TALK),
    "hour of day": table("Day,Hour of Day,Visitors", DATE, H, OFFERED),
    "Stunde": table("Datum,Stunde,Anzahl", HOURS.dt.strftime("%d.%m.%Y"), H, OFFERED),
    "hour and an unknown count": table("date,hour,rain_mm,humidity,bikes", DATE, H, HOLD / 7, WAIT / 99, OFFERED),
    "hours from 1 to 24": table("date,hour,calls", DATE, H + 1, OFFERED),
    "hour ending": table("date,hour_ending,calls", DATE, H + 1, OFFERED),
    "ends at 00:00": table("Date,Interval End,Calls", DATE, ENDS.dt.strftime("%H:%M"), OFFERED),
    "hora de fin": table("Fecha,Hora de fin,Llamadas", DATE, (H + 1).astype(str) + ":00", OFFERED),
    "start and end": table("Interval Start,Interval End,Offered", HOURS, ENDS, OFFERED),
    "9h": table("Jour,Heure,Appels", DATE, H.astype(str) + "h", OFFERED),
    "9h-10h": table("Jour,Tranche,Appels", DATE, H.map(lambda h: f"{h}h - {h + 1}h"), OFFERED),
    "9-10": table("Date,Hour,Calls", DATE, H.map(lambda h: f"{h:02}-{h + 1:02}"), OFFERED),
    "9 AM": table("Date,Hour,Calls", DATE, HOURS.dt.strftime("%I %p"), OFFERED),
    "Uhr": table("Tag,Uhrzeit,Anrufe", DATE, TIME + " Uhr", OFFERED),
    "a database's times": table("Date,Time,Calls", HOURS.dt.floor("D").astype(str) + " 00:00:00", "1899-12-30 " + TIME, OFFERED),
    "four parts": table("Year,Month,Day,Hour,Count", Y, M, D, H, OFFERED),
    "five parts": table("yyyy,mm,dd,hh,min,n", Y, M, D, H, 0, OFFERED),
    "named months": table("Day,Month,Year,Weekday,Time,Calls", D, HOURS.dt.month_name(), Y, HOURS.dt.day_name(), TIME, OFFERED),
    "day of month": table("arrival_year,arrival_month,day_of_month,day_of_week,hour,arrivals", Y, M, D, HOURS.dt.day_of_week, H, OFFERED),
    "año": table("Año,Mes,Día,Hora,Llamadas", Y, M, D, H, OFFERED),
    "Jahr": table("Tag,Monat,Jahr,Uhrzeit,Kunden", D, M, Y - 2000, TIME, OFFERED),
    **{
        f"{language} {style}": table(
            "a,b,c", HOURS.dt.date.map(partial(format_date, format=style, locale=language)), TIME, OFFERED
        )
        for language in ["es", "pt", "de", "fr", "it", "nl", "pl"]
        for style in ["full", "EEE d MMM y", "dd-MMM-yy"]
    },
    "a date and time in French": table(
        "Date,Appels", HOURS.map(lambda t: f"{format_date(t, 'long', 'fr')} à {t:%Hh%M}"), OFFERED
    ),
    "Mrz": table("Datum,Zeit,Kunden", HOURS.dt.strftime("%d. %b %Y").str.replace("Mar", "Mrz"), TIME, OFFERED),
    "answered and another figure": table("When,Handled,Minutes staffed,Sales", HOURS, OFFERED, WAIT, TALK),
    "dates head blocks": blocks("{0}"),
    "worded headings": blocks("{0:%A %d %B %Y},"),
    "labelled headings": blocks("Date: {0:%d/%m/%Y}", header_first=False, repeated=True),
    "headings in two cells": blocks("Date,{0:%d.%m.%Y}", header_first=False, repeated=True),
    "headings with sums": blocks("{0:%d-%b-%y},{1}"),
    "dates on rows of their own": "Date,Time,Calls\n" + re.sub(r"(?m)^(?=\d\d:)", ",", blocks("{0},,", False)),
    "a header under each date": re.sub(r"(?m)^(?=\d\d:)", ",", blocks("{0},,", False, True)).replace("Time,", "Date,Time,"),
    "answered and abandoned": table("Date,Time,Calls Answered,Calls Abandoned,Abandon %,Agents", DATE, TIME, ANSWERED, LOST, 10, HOLD),
    "answered and an abandon rate": table("When,Calls Answered,Abandon Rate", HOURS, ANSWERED, (100 * LOST / OFFERED).round(1).astype(str) + "%"),
    "atendidas and a rate": table("Fecha,Atendidas,% abandono", HOURS, ANSWERED, (100 * LOST / OFFERED).round(2)),
    "answered and an answer rate": table("When,Answered,% answered in 20s,Answer rate", HOURS, ANSWERED, 0.5, ANSWERED / OFFERED),
    "offered and a rate": table("When,Calls,Abandon Rate", HOURS, OFFERED, LOST / OFFERED),
    "abandoned in the queue": table("When,Answered from queue,Abandoned in queue,Avg time in queue", HOURS, ANSWERED, LOST, WAIT),
    "blank zeros": table("When,Handled,Missed", HOURS, ANSWERED + LOST * ~LEFT, (LOST * LEFT).replace(0, None)),
    "within a threshold": table("When,ACD Calls,Aban Calls,Answered in 20s,Short Abandons,Outbound Calls", HOURS, ANSWERED, LOST, LOST, LOST // 2, HOLD),
    "calls that are only some": table("When,ACD Calls,Aban Calls,Extn Out Calls", HOURS, ANSWERED, LOST, LOST),
    "atendidas": table("Fecha,Hora,Llamadas atendidas,Llamadas abandonadas", DATE, TIME, ANSWERED, LOST),
    "angenommen": table("Datum,Zeit,Angenommene Anrufe,Verlorene Anrufe", DATE, TIME, ANSWERED, LOST),
    "répondus": table("Date,Heure,Appels répondus,Appels abandonnés", DATE, TIME, ANSWERED, LOST),
    "offered and the rest": table("When,Forecast Calls,Calls Offered,Calls Handled,Abandoned", HOURS, TALK, OFFERED, ANSWERED, LOST),
    "in and out": table("When,Total Calls,Inbound Calls,Outbound Calls", HOURS, OFFERED + HOLD, OFFERED, HOLD),
    "calls and answered": table("When,No. of Calls,Answered", HOURS, OFFERED, ANSWERED),
    "by outcome": pd.concat([table("when,status,calls", HOURS, *one) for one in [("Answered", ANSWERED), ("Abandoned", LOST)]]),
    "notes over lines": table("when,calls,note", HOURS, OFFERED, np.where(LEFT, 'a; b,\n\n"c"\n2025-01-01,3', "")),
    "heads over lines": table("Interval\nstart,Calls\noffered", HOURS, OFFERED),
}  # fmt: skip


@pytest.mark.parametrize("layout", COUNTS)
def test_each_layout_of_counts_reads_the_same(read, layout):
    records = read(COUNTS[layout])
    assert records.seconds.tolist() == epoch(HOURS).tolist()
    assert records.counts.tolist() == OFFERED.tolist()


STOP = after(WAIT + HANDLE)
LOGS = {
    "talk, hold and wrap": table("arrived,wait_s,talk_s,hold_s,wrap_s", CAME, WAIT, TALK, HOLD, WRAP),
    "clocked parts": table("Call Start,Queue Time,Talk Time,Hold Time,After Call Work,Hold Count", CAME, *map(hms, (WAIT, TALK, HOLD, WRAP)), HOLD // 20),
    "bare parts": table("timestamp,RingTime,TalkTime,HoldTime,ACWTime", CAME, WAIT, TALK, HOLD.replace(0, None), WRAP),
    "mixed units": table("start,talk_min,hold_sec,wrapup_ms", CAME, TALK / 60, HOLD, WRAP * 1000),
    "a whole and its parts": table("start,talk_sec,hold_sec,acw_sec,handle_sec", CAME, TALK, HOLD, WRAP, HANDLE),
    "a duration with the wait": table("start,Total Duration,Talk Duration,Hold Duration,Wrap-up Duration", CAME, *map(hms, (WAIT + HANDLE, TALK, HOLD, WRAP))),
    "a duration and wrap-up": table("start,duration_s,wrap_up_s", CAME, TALK + HOLD, WRAP),
    "spanish": table("Inicio,Tiempo de espera (s),Conversación (s),Tiempo en espera (s),Post llamada (s)", CAME, WAIT, TALK, HOLD, WRAP),
    "portuguese": table("Data,Espera (seg),Conversa (seg),Retenção (seg),Pós-atendimento (seg)", CAME, WAIT, TALK, HOLD, WRAP),
    "german": table("Beginn,Wartezeit,Gesprächszeit,Haltezeit,Nachbearbeitungszeit", CAME, *map(hms, (WAIT, TALK, HOLD, WRAP))),
    "french": table("Début,Attente (s),Conversation (s),Mise en attente (s),Post-appel (s)", CAME, WAIT, TALK, HOLD, WRAP),
    "a switchboard": table("calldate,src,duration,billsec,disposition,uniqueid", CAME, 1555000000 + TALK, WAIT + HANDLE, HANDLE, "ANSWERED", epoch(CAME) + 0.1),
    "start and end": table("start_time,end_time", CAME, after(HANDLE)),
    "answer and end": table("start,answer,end", CAME, after(WAIT), STOP),
    "service start and end": table("Ticket issued,Service start,Service end", CAME, after(WAIT), STOP),
    "a wait, and then the end": table("arrival,wait_seconds,departure", CAME, WAIT, STOP),
    "clocks over midnight": table("Date,Arrived,Called,Finished", CAME.dt.date, *(t.dt.time for t in (CAME, after(WAIT), STOP))),
    "an end and wrap-up": table("Queued At,Connected At,Disconnected At,Wrap (s)", CAME, after(WAIT), after(WAIT + TALK + HOLD), WRAP),
    "a contact centre": table("InitiationTimestamp,ConnectedToAgentTimestamp,DisconnectTimestamp", CAME, after(WAIT), STOP),
    "called to a counter": table("ticket_issued,called_to_counter,finished", CAME, after(WAIT), STOP),
    "llegada": table("Llegada,Inicio de atención,Fin de atención", CAME, after(WAIT), STOP),
    "Ankunft": table("Ankunft,Beginn,Ende", CAME, after(WAIT), STOP),
    "milliseconds": table("time,handleTimeMillis", CAME, HANDLE * 1000),
    "msec": table("time,Duration (msec)", CAME, HANDLE * 1000),
    "bare milliseconds": table("time,talk", CAME, HANDLE * 1000),
    "day fractions": table("time,Duration", CAME, (HANDLE / 86_400).round(9)),
    "run together": table("time,talksec,holdsec,wrapsec", CAME, TALK, HOLD, WRAP),
    "an unknown talk": table("time,chat_secs,hold_secs,followup_secs", CAME, TALK, HOLD, WRAP),
    "an unknown wrap-up": table("time,talk_time,hold_time,not_ready_time", CAME, TALK, HOLD, WRAP),
    "the only duration": table("time,visit", CAME, worded("{}:{:02} min")),
    "m:ss": table("Call time,Call length", CAME, worded("{}:{:02}")),
    "a time that is a length": table("Date,Time,Call Time", CAME.dt.date, CAME.dt.time, hms(HANDLE)),
    **{
        spelling: table("time,duration", CAME, worded(spelling))
        for spelling in ["{}m {}s", "{} min {} sec", "{}m{:02}", "{} minutes, {} seconds", "PT{}M{}S",
                         "{}'{:02}\"", "{} Min. {} Sek.", "0h {}min {}seg", "0 days 00:{:02}:{:02}"]
    },
    "thousands in the cells": table("time,duration", CAME, (1000 * HANDLE).map("{:,} ms".format)),
    "seconds in the cells": table("time,Dauer", CAME, HANDLE.astype(str) + " s"),
}  # fmt: skip


@pytest.mark.parametrize("layout", LOGS)
def test_service_is_all_of_an_employees_work(read, layout):
    records = read(LOGS[layout])
    assert records.seconds.tolist() == epoch(CAME).tolist()
    assert 60 * records.service_minutes == pytest.approx(HANDLE, abs=0.01)


@pytest.mark.parametrize(
    ("heads", "columns"),
    [
        ("AHT", [HANDLE]),
        ("Avg Talk,Max Talk,Avg Hold,Avg ACW,Service Level", [TALK, 2 * TALK, HOLD, WRAP, WAIT]),
        ("Total Handle Time", [hms(HANDLE * ANSWERED)]),
        ("Handle Time (min)", [HANDLE * ANSWERED / 60]),
        ("Handle Time (min)", [HANDLE / 60]),
        ("Total Handle (s),Avg Handle (s)", [HANDLE * ANSWERED, HANDLE]),
        ("acdtime,holdtime,acwtime", [part * ANSWERED for part in (TALK, HOLD, WRAP)]),
        ("sum_talk_hours,sum_wrap_hours", [p * ANSWERED / 3600 for p in (TALK + HOLD, WRAP)]),
        ("workload_hours", [HANDLE * ANSWERED / 3600]),
        ("Tiempo total de gestión (seg)", [HANDLE * ANSWERED]),
        ("Gesamtbearbeitungszeit (Sek.)", [HANDLE * ANSWERED]),
        ("Durée moyenne de traitement", [HANDLE / 86_400]),
        ("TMO", [worded("{}:{:02}")]),
    ],
)
def test_an_interval_gives_a_mean_or_a_total(read, heads, columns):
    records = read(table(f"when,offered,handled,{heads}", HOURS, OFFERED, ANSWERED, *columns))
    assert 60 * records.service_minutes == pytest.approx(HANDLE)
    notes, metrics = describe(records, Week.from_hours("00:00-24:00"))
    assert metrics["input_service_seconds"] == pytest.approx(np.average(HANDLE, weights=ANSWERED))
    assert any(f"Service: {head}" in "".join(notes) for head in heads.split(","))


def test_sums_may_be_named(read):
    frame = table("when,web,in+out,x-y,b,c", HOURS, LOST, ANSWERED, TALK, HOLD, WRAP + 5)
    records = read(
        frame.assign(d=5), count="Web + in+out", service="x-y+b+c-d", service_unit="seconds"
    )
    assert records.counts.tolist() == OFFERED.tolist()
    assert 60 * records.service_minutes == pytest.approx(HANDLE)
    with pytest.raises(InputError, match=r"arrivals\.count=e is not a column"):
        read(frame, count="web+e")


@pytest.mark.parametrize(
    ("head", "values", "unit"),
    [
        ("duration", HANDLE, None),
        ("duration", HANDLE / 60, None),
        ("duration", worded("{}:{:02}"), None),
        ("duration", HANDLE / 86_400, "seconds"),
        ("duration", HANDLE / 86_400, "hours"),
        ("duration_sec", HANDLE / 86_400, None),
        ("duration", HANDLE * 1000, "seconds"),
    ],
)
def test_a_doubtful_unit_is_asked_for_with_the_right_answer(read, head, values, unit):
    frame = table(f"time,{head}", CAME, values)
    doubted = read(frame, service_unit=unit)
    assert doubted.service_minutes is None
    records = read(frame, **suggested(doubted.notes[-1]))
    assert 60 * records.service_minutes == pytest.approx(HANDLE)


def test_an_unknown_time_within_a_visit_may_be_the_start_of_service(read):
    frame = table("arrived,vuoro,ended", CAME, after(WAIT), STOP)
    records = read(frame, **suggested(read(frame).notes[-1]))
    assert 60 * records.service_minutes == pytest.approx(HANDLE)


ITEMS = np.repeat(np.arange(N), RNG.integers(1, 4, N))


def lines(heads, *columns):
    frame = table(heads, *columns).iloc[ITEMS]
    return frame.assign(
        Product=RNG.choice(["Tea", "Bun"], len(frame)), Qty=RNG.integers(1, 4, len(frame))
    )


def both_ways(head, inbound, *others):
    outbound = [table(f"time,{head}", CAME[::3] + pd.Timedelta("7s"), one) for one in others]
    return pd.concat([table(f"time,{head}", CAME, inbound), *outbound])


MISLEADING = {
    "order numbers": lines("Receipt No.,Sold at", 5000 + np.arange(N), CAME),
    "numbers that start again": lines("Date,Time,Check #,Table", CAME.dt.date, CAME.dt.time, H + 1, H % 5),
    "Bon": lines("Bon-Nr,Zeitpunkt", [f"B{n}" for n in range(N)], CAME),
    "an unknown word": lines("Kuitti,Aika", [f"K{n}" for n in range(N)], CAME),
    "no numbers": lines("time", CAME),
    "rounds of one order": pd.concat([table("order,time", range(N), t) for t in (CAME, after(600))]),
    "directions": both_ways("Call Direction (all)", "Inbound", "Outbound", "Internal"),
    "types": both_ways("Type", np.where(LEFT, "Missed", "Incoming"), "Outgoing"),
    "in and out": both_ways("dir", "IN", "OUT"),
    "initials": both_ways("I/O", "I", "O"),
    "a flag": both_ways("is_outbound", False, True),
    "a flag for inbound": both_ways("inbound", 1, 0),
    "saliente": both_ways("Tipo de llamada", "Entrante", "Saliente"),
    "ausgehend": both_ways("Richtung", "eingehend", "ausgehend"),
    "words in common": both_ways("Tipo", "Llamada recibida", "Llamada realizada"),
    "prefixes": both_ways("skill", "IB_Sales", "OB_Sales"),
    "tills that number their own": lines("Till,Trans No,Sold at", H % 2, np.arange(N) // 2, CAME),
    "sens": both_ways("Sens", "E", "S"),
    "two times": table("b,a", after(WAIT), CAME),
    "a party's size": table("time,Guests (n)", CAME, LOST),
}  # fmt: skip


@pytest.mark.parametrize("kind", MISLEADING)
def test_rows_that_are_no_customers_stop_with_the_setting_that_is_right(read, kind):
    with pytest.raises(InputError) as stop:
        read(MISLEADING[kind])
    records = read(MISLEADING[kind], **suggested(str(stop.value)))
    assert records.seconds.tolist() == epoch(CAME).tolist()
    assert records.counts.sum() == N


@pytest.mark.parametrize(
    "frame",
    [
        table("when,Total calls,Outbound calls", HOURS, OFFERED + HOLD, HOLD),
        pd.concat(table("when,way,calls", HOURS, *one) for one in [("in", OFFERED), ("out", HOLD)]),
        pd.concat(
            table("when,metric,calls", HOURS, *one)
            for one in [("Offered", OFFERED), ("Answered", ANSWERED)]
        ),
        table("when,a,b c", HOURS, LOST, OFFERED),
        table(
            "when,answered,abandoned in queue,abandoned ringing",
            HOURS,
            ANSWERED,
            LOST // 2,
            LOST - LOST // 2,
        ),
        table("when,served,sauntered off", HOURS, ANSWERED, LOST),
        table("when,Nº de personas", HOURS, OFFERED),
        table("when,helped,abandoned", HOURS, ANSWERED, LOST),
    ],
)
def test_counts_that_are_no_arrivals_stop_likewise(read, frame):
    with pytest.raises(InputError) as stop:
        read(frame)
    assert read(frame, **suggested(str(stop.value))).counts.tolist() == OFFERED.tolist()


@pytest.mark.parametrize(
    ("heads", "columns"),
    [
        ("order_id,items,total", [range(N), LOST, TALK / 10]),
        ("customer_id,store_id,till_no", [RNG.integers(0, 40, N), 7, HOLD % 3]),
        ("ticket_type,order_status", [np.where(LEFT, "Adult", "Child"), "Paid"]),
        ("hour,weekday,month,date", [H, HOURS.dt.day_name(), M, DATE]),
        ("queue,reason", [np.where(LEFT, "Out of hours", "Internal audit"), "Sold out"]),
        ("type,answered", [np.where(LEFT, "IN", "PS"), 1]),
        ("stock,grade", [np.where(LEFT, "In", "Low"), np.where(LEFT, "O", "A")]),
        ("interval,phone", [HOURS, 1_700_000_000 + TALK]),
        (
            "estado,status",
            [np.where(LEFT, "Realizada", "Anulada"), np.where(LEFT, "Placed", "Received")],
        ),
        ("server,grade", [RNG.choice(["Sam", "Dim"], N), RNG.choice(["I", "II", "O"], N)]),
        ("zone,direction", [np.where(LEFT, "E", "S"), np.where(LEFT, "E", "W")]),
        ("call_id,direction", [range(N), "Outbound"]),
    ],
)
def test_an_ordinary_log_is_not_stopped(read, heads, columns):
    records = read(table(f"timestamp,{heads}", CAME, *columns))
    assert (records.seconds.tolist(), records.counts.sum()) == (epoch(CAME).tolist(), N)


@pytest.mark.parametrize("scale", [1, 1.0, 1000])
def test_times_since_1970_need_the_sites_zone(read, scale):
    utc = epoch(CAME - pd.Timedelta("9h"))
    frame = table("id,created,closed", range(N), utc * scale, (utc + HANDLE) * scale)
    with pytest.raises(InputError, match=r"arrivals\.timezone"):
        read(frame)
    records = read(frame, timezone="Asia/Tokyo")
    assert records.seconds.tolist() == epoch(CAME).tolist()
    assert 60 * records.service_minutes == pytest.approx(HANDLE)


def test_afternoons_on_a_clock_with_no_am_or_pm(read):
    frame = table("date,time,calls", DATE, HOURS.dt.strftime("%I:%M"), OFFERED)
    assert read(frame[H.between(8, 20)]).seconds.tolist() == epoch(HOURS[H.between(8, 20)]).tolist()
    assert read(frame[H.between(1, 12)]).seconds.tolist() == epoch(HOURS[H.between(1, 12)]).tolist()


def test_weekdays_settle_the_order_of_dates_or_show_it_wrong(read):
    march = HOURS[(M == 3) & (D < 13)]
    frame = table("day,when,calls", march.dt.day_name(), march.dt.strftime("%m/%d/%Y %H:%M"), 5)
    assert read(frame).seconds.tolist() == epoch(march).tolist()
    with pytest.raises(InputError) as stop:
        read(frame.drop(columns="day"))
    assert suggested(str(stop.value)) == {"date_format": "%m/%d/%Y"}
    with pytest.raises(InputError, match="do not fall on the weekdays"):
        read(table("day,when,calls", (march + pd.Timedelta("1D")).dt.day_name(), march, 5))


@pytest.mark.parametrize(
    ("heads", "columns", "settings"),
    [
        ("outcome,wait_sec", [np.where(LEFT, "Abandoned", "Answered"), WAIT], {}),
        ("Status,Queue Time", [np.where(LEFT, "NO ANSWER", "OK"), hms(WAIT)], {}),
        ("abandoned,wait_min", [LEFT, WAIT / 60], {}),
        ("Answered (Y/N),Wait (s)", [np.where(LEFT, "N", "Y"), WAIT], {}),
        ("answered_at,ended_at", [after(WAIT).mask(LEFT), after(WAIT + TALK * ~LEFT)], {}),
        ("Resultado,Espera (s)", [np.where(LEFT, "Perdida", "Atendida"), WAIT], {}),
        ("abandoned,time to answer,time to abandon", [1 * LEFT, hms(WAIT).mask(LEFT), hms(WAIT).where(LEFT)], {}),
        ("a,b_sec", [np.where(LEFT, "Q", "Z"), WAIT], {"abandoned": "a=Q", "wait": "b_sec"}),
    ],
)  # fmt: skip
def test_a_log_gives_its_waits_and_hang_ups(read, heads, columns, settings):
    records = read(table(f"arrived,{heads}", CAME, *columns), **settings)
    assert records.abandoned.tolist() == LEFT.tolist()
    assert 60 * records.waited_minutes == pytest.approx(WAIT)


@pytest.mark.parametrize(
    ("heads", "columns"),
    [
        ("abandoned,ASA", [LOST, WAIT]),
        ("abandoned,ASA,AHT (min)", [LOST, WAIT, HANDLE / 60]),
        ("answered,Avg Speed of Answer", [ANSWERED, hms(WAIT)]),
        ("Abandon Rate,Avg Wait (s)", [LOST / OFFERED, WAIT]),
        (
            "% Abandoned,Total Wait (min)",
            [(100 * LOST / OFFERED).astype(str) + "%", WAIT * OFFERED / 60],
        ),
    ],
)
def test_intervals_give_their_waits_and_hang_ups(read, heads, columns):
    records = read(table(f"when,offered,{heads}", HOURS, OFFERED, *columns))
    assert records.abandoned == pytest.approx(LOST)
    assert 60 * records.waited_minutes == pytest.approx(WAIT * OFFERED)


def test_hang_ups_without_waits_stop_nothing(read):
    log = table("time,outcome,wait", CAME, np.where(LEFT, "HANG", "AGENT"), WAIT)
    unitless, filtered = read(log), read(log, where="outcome=AGENT")
    assert (unitless.abandoned.sum(), unitless.waited_minutes) == (LEFT.sum(), None)
    assert filtered.abandoned is None
    assert "arrivals.where leaves them out" in "".join(filtered.notes)
    assert (
        read(table("time,end reason", CAME, np.where(LEFT, "Hangup", "Transfer"))).abandoned is None
    )


@pytest.mark.parametrize(
    "name", ["Calls (all)", "a, b", "it's", 'a "b"', "2024", "$HOME", "Größe #", "a!=b|c;d"]
)
def test_a_suggested_setting_survives_the_shell_and_hydra(name):
    [argument] = shlex.split(suggest("arrivals.count", name))
    assert _parse(argument).value() == name
