# The vocabulary of the file readers. Each key is a meaning, and lists the words and phrases that
# have it, English first.
#
# Letter case, accents and punctuation do not matter, and `AvgTalk_s` is `avg talk s`. A `*` in a
# single word stands for any letters. The longest phrase wins, so `after call work` says nothing
# of calls. Months and weekdays are not here: they come from Babel.

# Dates and times

date: >
  date*, *date, day, dteday, dt, *stamp, when,
  fecha, dia, cuando, data, quando, *datum, tag, wann, jour, quand, giorno, dag, dato
time: >
  time, *time, *stamp, ts, epoch, unix*, hour*, hr, hh, h, hod, clock, interval*, period*, slot, *slot,
  hora*, franja, tramo, faixa, *zeit, zeitpunkt, zeitraum, stunde, std, uhr, heure*, tranche, creneau,
  ora, orario, tijd*, uur, tid
year: year, y, yr, yyyy, ano, anio, jahr, annee, an, anno, jaar
month: month, m, mnth, mon, mo, mth, mm, mes, monat, mois, mese, maand
day: day, date, d, dy, dd, dom, day of month, dayof month, dayofmonth, dia, tag, jour, giorno, dag
weekday: >
  weekday, dow, wday, day of week, day of the week, dayofweek, week day, day name,
  dia semana, dia de la semana, dia da semana, wochentag, jour semaine, jour de la semaine
march: mrz  # German spreadsheets write this, which Babel does not list
hour: hour, hours, hr, hh, h, hod, hora, stunde, std, uhr, heure, ora, uur
minute: minute, min, mi, minuto, minuut
arrival: >
  arriv*, offered, received, entry, entered, created, queued, enqueue*, initiat*, joined, check in,
  checkin, checked in, registered, issued,
  llegada, entrada, chegada, ankunft*, *eingang*, arrivee, entree, reception, aankomst
start: >
  start*, *start, begin*, began, from, in, time in, opened, sign on,
  inicio, comienzo, desde, entrada, *beginn, anfang, von, debut, prise de poste, inizio, dalle, van
end: >
  end, ends, ending, ended, endtime, enddate, exit, finish*, stop*, until, till, to, out, time out,
  closed, complet*, depart*, left, disconnect*, hangup, hang up, hung up, released, discharge*,
  checkout, check out, sign off, resolved, done, dropoff,
  fin, final, finaliz*, hasta, salida, fim, saida, ate, ende, *sende, *eende, bedienende, endzeit,
  beendet, encerr*, conclu*, termin*, colgad*, aufgelegt, raccroch*, bis, depart, sortie, fine, alle, eind*, tot
filler: >  # words that are ignored inside a date
  at, of, the, on, t, date, day, de, del, el, a, la, las, as, fecha, dia, data, feira, um, am, den,
  der, datum, le, du, il, om, kl, r, 年, 月, 日

# Counts and outcomes

count: >
  n, count, cnt, vol, counts, calls, ncalls, volume, customers, visits, visitors, contacts, patients,
  attendances, attendance, tickets, orders, transactions, footfall, demand, chats, interactions,
  guests, covers, rentals, trips, passengers, receipts,
  llamadas, clientes, visitas, pacientes, pedidos, volumen, chamadas, ligacoes, atendimentos,
  anrufe, anzahl, anz, kunden, besucher, patienten, *volumen, appels, nombre de, nb, clients, visiteurs,
  chiamate, oproepen, aantal, klanten
offered: >
  offered, *offered, arrivals, arrived, arriving, received, presented, entered, incoming, inbound,
  calls in, offer, nco,
  oferta, ofertad*, ofrecid*, recibid*, entrantes, llegadas, oferecid*, recebid*, chegadas, angeboten*, eingehend*,
  eingegangen*, ankunfte, offerts, recus, presentes, entrants, arrivees, offerte, ricevute,
  aangeboten
answered: >
  answer, answered, callsanswered, ans, handled, served, accepted, connected, taken, picked up, pickup,
  acd calls, acdcalls, nch, seen, called, completed, attended, serviced, successful, roomed,
  first response, connected to, called to, taken to, assigned to, routed to, delivered to,
  atendid*, atender, contestad*, contestar, respondid*, respuesta, resposta, angenommen*,
  beantwortet*, *annahme, bearbeitet*, bedient*, aufruf, aufgerufen, erreichbarkeit, erreicht*,
  erfolgreich*, gesprache, repondu*, traite, traites, decroche*, servi, servis, pris, reponse,
  prise en charge, risposte, beantwoord
not: not, never, un, sin, nao, sem, nicht, ohne, non, sans, niet  # `not answered` means lost
excluding: without, w o, excl*, except, less, sin, sem, ohne, sans, hors  # `w/o short` is no subset
lost: >
  *abandon*, time to abandon, aban, aband, abnd, abn, abncalls, abd, lost, missed, dropped,
  no answer, noanswer, reneg*, balk*, lwbs, left without being seen, walked out, walked away,
  left without service, timed out, walkouts, gave up, voicemail*, overflow*,
  perdid*, no atendida, no atendidas, no atendidos, no contestada, no contestadas, desist*,
  aufgelegt*, aufleger, abgebrochen*, abbruch*, verloren*, verpasst*, perdu*, manque*, dissuad*,
  abbandon*, perse, gemist*, opgehangen
hung up: hang, hangup, hangups, hang up, hang ups, hung up, colgo, colgada, desligou, raccroche*
# In a log of events, besides the words for arrivals, answers and ends
joins: enterqueue, enter, join, encolad*
picks up: connect, bridge*, conectad*, verbunden
leaves: exitwith*, exitempty, *transfer, transferred, agentdump, timeout, leave
phantom: phantom, ghost  # a call with no caller
outcome: >
  outcome, result, status, disposition, state,
  resultado, estado, situacao, ergebnis, resultat, statut, etat, issue, esito
subset: >  # marks a count of only some of the answered or lost calls
  within, short, after, under, over, threshold, sl, sla, ivr, antes, dentro, innerhalb, kurz*, avant
place: >  # where a call was answered or lost, as in `abandoned in queue`
  queue, in queue, ringing, on hold, waiting, cola, fila, en espera, em espera, warteschleife,
  warteschlange, warteraum, en attente, sonnerie
inbound: >
  inbound, inb, ib, incoming, calls in,
  entrante*, recibida, recebida, receptiv*, *kommend*, eingehend*, entrant*, inkomend*
outbound: >
  outbound*, outb, outgoing, outdial, dialer, dialler, dialed, dialled, calls out, out call, outcall,
  agent initiated, manual dial, auto dial,
  saliente*, sainte*, llamadas realizadas, chamadas realizadas, ausgehend*, abgehend*, gehend,
  sortant*, emis, uscente, in uscita, uitgaand*
# As whole cells, in a column of directions
in: in, i, ib, entrada, ein, eingang, entree, entrata
out: >
  out, o, ob, exit, placed, made,
  salida, realizada, emitida, saida, ativo, ativa, efetuada, originada, aus, ausgang, sortie,
  uscita, uit
in and out: >  # pairs of values that mean inbound and outbound only when a column has both
  e s, e a, customer agent, caller agent, client agent, cliente agente, kunde agent
internal: internal, int, interna, interno, intern, interne
direction: >
  direction, dir, origin, originator, initiator, initiated by, started by,
  direccion, sentido, direcao, richtung, sens
not demand: >  # columns of plans, or of how staff spent their time
  forecast*, predicted, planned, target, budget, goal, prevision, previsto, previstas, previsao,
  prognose, prevus, staffed, idle, login, available
not arrivals: >
  agents, staff*, fte, headcount, temp, temperature,
  wind, price, amount, revenue, cost, transferred, transfers,
  agentes, precio, importe, preco, valor,
  agenten, mitarbeiter, preis, betrag, umsatz, prix, montant
label: rownames, row, index, instant, year, month, week, weekday, day, dow, column1
id: >
  id, uuid, guid, key, ref, reference, no, nr, num, number, callid, uniqueid, linkedid, code,
  numero, nro, codigo, folio, *nummer, *nr
order: >
  order, orderid, receipt, ticket, transaction, txn, trans, invoice, bill, check, cheque, sale,
  basket, tab, docket,
  pedido, recibo, factura, venta, comanda, transaccion, boleta, cupom, venda, fatura, transacao,
  bon, bonn*, *bon, beleg*, bestellung, bestelln*, rechnung*, auftrag*, transaktion*, commande,
  facture, vente, scontrino, ordine
till: >  # a till or a store, which may have its own series of order numbers
  till, register, terminal, lane, store, shop, branch,
  caja, tienda, sucursal, caixa, loja, pdv, kasse*, filiale, caisse, magasin
site: >  # a place or a queue, of which one file may hold several
  site, location, outlet, venue, restaurant, clinic, hospital, facility, office, centre, center,
  station, sensor, counter, entrance, region, city, borough, district, skill, department, campaign,
  sede, centro, oficina, unidade, standort, niederlassung, agence, etablissement, negozio, vestiging
employee: >  # who served the customer, which is no site or queue
  agent, agentid, employee, server, operator, cashier, clerk, teller, user, users, member, extension,
  ext, dstchannel, sip, pjsip, agente, operador, cajero, atendente, mitarbeiter, kassierer, conseiller
sale: >  # shows that a file is of sales, where `out` means taken away
  eat, dine, dining, takeaway, takeout, amount, price, payment, paid, tip, vat, tax,
  importe, precio, preco, betrag, preis, montant, prix
quantity: qty, quantity, cantidad, quantidade, qtd, menge, quantite, qte
item: >
  item, items, lineitem, dish, product, sku, article, qty, quantity, units,
  articulo, producto, cantidad, produto, quantidade, qtd, artikel*, produkt, menge, produit,
  quantite, qte

# Durations

span: time, time to abandon, tiempo, tempo, temps, *zeit, *tijd  # as in `answer time`
handle: >  # all of an employee's work for a customer
  handle, handling, handletime, handled time, aht, tht, workload,
  tmo, tma, gestion, manejo, operacion, bearbeitung*, traitement, dmt, afhandel*
talk: >
  talk, talk*, *talktime, speak*, in call, att, billsec, conversation, acd time, acdtime, interaction time,
  interaction duration, connected time,
  conversacion, hablado, habla, tmc, conversa, conversacao, falado, gesprach, gesprachs*, gespraech*, sprech*,
  communication, parole, dmc, conversazione, gesprek*
service: >
  service, servicetime, serving, ser, svc, consultation, treatment, processing,
  servicio, atencion, atendimento, servico, bedien*, servicezeit, behandlung*, servizio
duration: >
  duration, dur, length, elapsed, time spent, time taken,
  duracion, duracao, *dauer, duree, durata, *duur
lifetime: >  # the whole time that a case is open, in which nobody need be working on it
  resol*, solved, closed, close, closure, stay, los, turnaround, tat, ttr, mttr, age, lifetime,
  discharge*, delivered, resuelt*, cerrad*, estancia, gelost, geschlossen, verweil*, sejour
hold: >
  hold, on hold, holdtime, held, park*, paused,
  retencion, retenid*, retencao, halte*, halten, gehalten, mise en attente, mise en garde, garde
hold or wait: en espera, em espera, en attente, warteschleife  # a hold, if it follows the talk
wrap: >
  wrap*, acw*, after call, after call work, aftercall*, after contact work, post call, postcall,
  post processing, after work, followup,
  follow up, clerical, work time, disposition time, admin,
  postllamada, post llamada, posllamada, trabajo posterior, tipificacion, cierre, administrativo,
  pos atendimento, pos chamada, tabulacao, nachbearbeit*, nacharbeit*, nbz, post appel,
  apres appel, post traitement, cloture, saisie, nawerk*
wait: >
  wait, wait*, *waittime, asa, awt, queue, queued, queuing, queueing, queuetime, q, in queue, delay,
  speed of answer, speed to answer, speed ans, answer speed, time to answer,
  espera, cola, demora, tme, fila, warte*, attente, dma, delai, attesa, wacht*
ring: ring, ringing, ringtime, ringnoanswer, alert, alerting, timbre, timbrado, toque, klingel*, sonnerie
telephone: >  # shows that a file is of calls, which last minutes
  call, calls, caller, aht, asa, acw, ivr, vru, offered, *abandon*,
  llamada*, tmo, chamada*, ligac*, tma, tme, anruf*, appel*, dmt, dmc, chiamat*
mean: >
  avg, average, mean, ave, aht, asa, att, awt, per call, speed of answer,
  promedio, prom, medio, media, tmo, tma, tme, tmc, durchschn*, mittel*, mittlere, ø, moyen*, moy,
  dmt, dmc, dma, gemiddeld*
total: >
  total*, subtotal*, tot, ttl, sum, tht, cumulative, workload,
  suma, soma, summe, *summe, gesamt*, insgesamt, somme, cumul*, totaal
all: all, grand, overall, general, all queues, todos, todas, geral, alle, tous, toutes
extreme: >
  max, maxim*, longest, minimum, shortest, median, std dev, stdev, percentile, min talk, min wait,
  min handle, min hold, minimo, minima, langste
share: >
  percent*, pct, perc, rate, ratio, share, level, occupancy, score,
  tasa, porcentaje, nivel, taxa, *quote, erreichbarkeit, anteil, *level, taux, niveau
tally: >  # a number of events, where a duration might be expected
  count, cnt, number, num, n, times, hold calls, holdcalls, held calls, calls held, acw calls,
  service calls, anzahl, nb, nombre, numero, cantidad, qtd
milliseconds: ms, msec, msecs, milli*, milis*
seconds: s, sec, secs, second, seconds, seg, segs, segundo*, sek, sekunde*, seconde*
minutes: m, min, mins, mn, minute, minutes, mm ss, m ss, min sec, minuto*, minuten, minuti
hours: h, hr, hrs, hour, hours, hh mm, h mm, horas, hora, std, stunde, stunden, heure, heures, ore
days: d, days, dias, tage, jours
clock: hh mm ss, h mm ss, h m s, mm, ss  # names a format, not a unit

"yes": yes, y, true, t, 1, x, si, s, sim, verdadero, verdadeiro, ja, j, wahr, oui, o, vrai
"no": no, n, false, f, 0, nao, falso, nein, falsch, non, faux, nee

# Rosters

person: >
  name, names, employee*, staff, person, worker, agent, member, colleague, associate, nurse, who,
  user, assignee, volunteer, teammember, emp, crew, barista, surname, firstname, lastname,
  nombre*, apellido*, emplead*, trabajador*, agente, nome, sobrenome, funcionari*, colaborador*,
  mitarbeiter*, vorname, nachname, nom, prenom, employe, salarie*, collaborat*, dipendente, naam,
  medewerker
name: name, nombre, nome, nom, naam
part of a name: >
  first, last, given, family, surname, forename, firstname, lastname, apellido*, sobrenome, vorname,
  nachname, prenom, cognome
contract: contract, contrato, vertrag, contrat, contratto
shift: shift, shifts, duty, turno, horario, schicht, dienst, arbeitszeit, horaire*
break: break, breaks, brk, descanso, pausa, intervalo, *pause, *pausen, coupure, pauze
meal: lunch*, meal, dinner, comida, almuerzo, cena, almoco, jantar, mittag*, dejeuner, repas
paid: paid, remunerado, pagado, bezahlt*, paye, payee
until: to, till, til, until, thru, through, a, al, a las, hasta, as, ate, bis, au, alle, tot
noon: noon, midday, mediodia, midi
midnight: midnight, medianoche, mitternacht, minuit
legend: key, legend*, codes, code, leyenda, clave, codigo*, kurzel, schlussel
summary: >  # labels a row of totals or head counts, which is not an employee
  hours, hrs, headcount, count, staff, cover*, on duty, working, required, needed, cost, budget,
  sales, horas, stunden, anzahl, besetzung, heures, effectif*
remark: >  # labels a row of notes, which is not an employee
  note, notes, comment*, remark*, event, events, opening hours, opening times, store hours,
  trading hours, business hours, notas, observac*, bemerkung*, notiz*, offnungszeit*, remarque*,
  ouverture
in charge: manager, mod, supervisor, in charge, keyholder, key holder, first aider
at work: w, on, work, working, in, p, present
"off": >  # as a whole cell
  off, day off, off day, dayoff, days off, off duty, time off, req off, request off, requested off,
  off request, off requested, week off, weekly off, weekoff, wo, w o, do, d o, rdo, ado, rd, r d, ro,
  r o, rest, rest day, restday, day of rest, free, free day, none, nil, null, nan, no, no shift,
  no work, not working, non working, non working day, not in, not scheduled, not rostered,
  unscheduled, nwd, na, n a, unavailable, unavail, not avail, not available, cannot work, can't work,
  rostered off, booked off, scheduled off, r d o, public hol, annual, stat, fmla, lwop, requested,
  weekend, false, closed, away, out, ooo, parental, compassionate, sabbatical, lieu day, jury, comp,
  al, a l, sl, s l, vl, cl, ml, lv, loa, toil, lieu, uto, vto, hol, hols, bh, b h, ph, p h, vac, ill,
  maternity, paternity, comp off, comp day, jury duty, personal day,
  libre, libra, libranza, dia libre, descanso, descansa, desc, franco, festivo, baja, cerrado,
  dia de descanso, asuntos propios, compensacao, *ausgleich, uberstundenabbau, repos compensateur,
  no trabaja, no disponible, indisponivel, nicht verfugbar, wochenende, indisponible, arret,
  folga, dsr, feriado, fechado, frei, *frei, freier tag, ruhetag, ruhe, feiertag, za, fza,
  geschlossen, repos, jour de repos, repos hebdo, repos hebdomadaire, rh, cp, ca, rtt, ferie,
  jour ferie, recup*, ferme, riposo, libero, vrij, ledig, fri, wolne
leave: >  # anywhere in a cell
  leave, annual leave, on leave, sick leave, holiday, holidays, bank holiday, public holiday,
  vacation, pto, sick*, off sick, absent, absence, bereavement, day off, time off, in lieu,
  cancelled, canceled,
  dia libre, vacaciones, permiso, licencia, ausente, enfermo, enferma, enfermedad, baja medica,
  incapacidad, folga, ferias, licenca, atestado, afastad*, *urlaub, krank, krankheit, abwesend,
  elternzeit, mutterschutz,
  conge, conges, conge paye, conges payes, maladie, malade, vacances, malattia, permesso, verlof,
  vakantie, ziek, urlop
meeting: >  # paid time that is spent away from customers
  meeting*, mtg, training, course, workshop, coaching, induction, onboarding, briefing, huddle,
  appraisal, seminar, one to one, 1 1, 1 on 1, 121, standup, stand up, off the floor, off phones,
  reunion, formacion, capacitacion, curso, reuniao, treinamento, formacao, *besprechung, *schulung,
  fortbildung, formation, riunione, formazione, vergadering, overleg
initial for off: r, v, h, s, u, k  # means a day off in a roster that has no legend
mark for off: x, xx, xxx, o, 0, 0 0, 0 00, 00 00, 00 00 00  # as a whole cell
part of a day: >
  half, am, pm, morning*, afternoon*, evening*, early, late, until, after, from, cover*, medio, media,
  manana, tarde, meio, manha, halb*, vormittag*, nachmittag*, demi*, matin, apres midi

# Tables of requirements

required: >
  requir*, req, need*, demand, people, persons, staff*, employees, agents, workers, nurses, heads,
  headcount, head count, fte, cover, coverage, minimum, min, target,
  necesari*, requerid*, personas, agentes, pessoas, *bedarf, benotigt*, personen, mitarbeiter,
  *besetzung, besoin*, requis, effectif*, fabbisogno, nodig, bezetting
task: >
  queue, task, role, skill, activity, position, job, station, department, dept, team, area, section,
  channel, function, cola, tarea, puesto, fila, funcao, aufgabe, bereich, rolle, tache, poste

# Each of these lists is read by name, for the one purpose that it states. Its words get no meaning
# in other texts, so `max` here changes nothing in a history. Write them in lower case, without `*`.

single-purpose lists:
  # Between values
  between amounts of time: and, y, e, und, et  # as in `3 min and 5 s`
  between spans of time: and, or
  between dates: and

  # Under the header of a history
  row of units: sec, min, s, h

  # The agents and the service level of a history, besides the words under `employee`
  an agent: >
    rep, representative, advisor, adviser, csr, staff, handler, technician, answered by, handled by,
    served by, taken by, agentname, username, userid, asesor, bearbeiter, operateur, operatore, medewerker
  not an agent: >
    customer, caller, client, cliente, kunde, group, team, queue, skill, type, status, state, grupo,
    equipo, gruppe, equipe
  nobody: >
    no, not, none, null, nil, nan, na, n a, nobody, noagent, unknown, unassigned, system, ivr, ninguno,
    sin agente, nenhum, keiner, kein, aucun
  on duty: >
    staffed, staff time, stafftime, on duty, logged, login, logon, loggedin, signed in, signed on, online,
    manned, conectados, logados, angemeldet, angemeldete, connectes
  several agents: >
    agents, staff, staffing, fte, ftes, headcount, operators, servers, employees, advisors, reps,
    agentes, operadores, atendentes, agenten, mitarbeiter, conseillers, effectif, operatori, medewerkers
  not on duty: >
    required, req, needed, scheduled, rostered, planned, forecast, target, budget, idle, aux, break,
    absent, busy, cost, calls per, per agent, avail time, available time, requeridos, soll, geplant
  service level: >
    service level, servicelevel, svc level, svc lvl, service lvl, serv level, sl, sla, svl, tsf, gos,
    grade of service, nivel de servicio, nivel de servico, nivel servicio, ns, niveau de service,
    livello di servizio
  in time: in time, on time, in target
  not in time: after, over, outside, out of, beyond, breach, breached, breaches, short

  between days: and, or, every, each, on, weekly, y, e, und, et, ou, o, oder, feira, de, s

  # Several days at once
  working days: weekday, weekdays, workdays, week days, working days, werktags, laborables, semaine
  weekend days: weekend, weekends, week end, wochenende, fin de semana, fim de semana
  all days: daily, every day, everyday, all, all days, all week, any, any day, taglich, diario

  # The kinds of event, besides the words under `leave`, `off` and `meeting`
  kind of event: kind, type, event, category, reason, what, activity, absence, tipo, art, motif
  event sick: >
    sick, sickness, sick leave, sick day, off sick, ill, illness, unwell, sl, medical, medical leave,
    krank, maladie, malade, enfermo, enfermedad, baja, baja medica, atestado, malattia, ziek
  event leave: appointment, doctor, dentist, exam, off work
  event day off: >
    off, day off, days off, off day, dayoff, off duty, rostered off, scheduled off, rostered day off,
    scheduled day off, regular day off, unpaid day off, week off, weekly off, weekoff, rdo, r d o, rd,
    r d, do, d o, wo, w o, rest, rest day, restday, day of rest, free, free day, no shift, no work,
    not working, non working, non working day, nwd, not scheduled, not rostered, unscheduled,
    libre, dia libre, libra, libranza, descanso, dia de descanso, franco, folga, dsr, frei, freier tag,
    dienstfrei, ruhetag, repos, jour de repos, repos hebdo, repos hebdomadaire, riposo, libero, vrij,
    vrije dag, ledig, fri, fridag, wolne
  event closed: >
    closed, close, closure, closing, shut, shutdown, cerrado, cierre, fechado, geschlossen, schliessung,
    betriebsruhe, ferme, fermeture, chiuso, chiusura, gesloten, stengt, lukket, stangt
  ignored beside closed: site, shop, store, office, cafe, we, are, is, all, day, early, holiday, bank, public
  event shift: >
    shift, fixed, fixed shift, must work, work, works, working, on duty, duty, pinned, locked, turno,
    schicht, dienst
  event prefer on: >
    prefer on, prefers on, prefer work, prefer to work, prefers to work, preferred shift, prefer shift,
    shift request, request shift, requested shift, work request, request to work, request on,
    on request, want to work, wants to work, would like to work, wish on, wunschdienst
  event prefer off: >
    prefer off, prefers off, preferred off, prefer day off, preferred day off, prefer not,
    prefer not to work, prefers not to work, rather not, avoid, day off request, off request,
    request off, req off, requested off, off requested, request day off, requested day off,
    day off requested, time off request, want off, wants off, wish off, wunschfrei
  everyone: all, everyone, everybody, all staff, whole team, team, todos, alle, tous
  standing of a request: status, approval, approved, state, decision
  granted: approved, accepted, confirmed, granted, booked, agreed, taken, ok, yes, y, true
  not granted: declined, denied, rejected, refused, cancelled, canceled, withdrawn, no, n, false

  # Marks a column of requirements as another version of the same need, and not another queue
  version of a need: >
    shrinkage, shrink, raw, net, gross, adjusted, rounded, buffer, scheduled, actual, netto, brutto,
    neto, bruto, brut

  # The rows of a roster that are not people
  label of opening hours: >  # every word of the label is one of these
    open, opens, opening, close, closes, closing, hours, hrs, times, time, of, operation, operating,
    trading, business, store, shop, office, site, branch, cafe, restaurant, clinic, our, we, are,
    delivery, deliveries, horario, horaires, de, d, apertura, ouverture, geoffnet
  cannot work: off, unavailable, not available, n a, request off, requested off  # even with times
  week: week, wk, week no, week number, semana, woche, semaine
  unfilled: >
    open shift, open shifts, unassigned, unallocated, unfilled, vacant, vacancy, tbc, tbd, tba,
    cover needed, uncovered
  tick: ✓, ✔, ✅, ☑, √, ✔️, ☑️
  cross: ✗, ✘, ❌, ✕, ✖, ×, ✖️

  # The headings of a team file
  heading for availability: >  # besides the words under `ignored beside a weekday`
    day, days, weekday, weekdays, dow, dayof, of, the, week, date, shift, shifts, slot, work, working,
    workdays, to, at, free, dia, dias, tag, wochentag, jour, jours, disponibilidad, disponibilite,
    disponibilites, verfugbarkeit, verfugbar, disponible, a, hora, inicio, window, status, do
  unavailable: unavailable, unavailability, unavail, off, not, cannot, busy, blocked, non
  heading for a shift: shift, shifts, duty, turno, schicht, dienst
  beside shift: name, type, code, of, the
  heading for skills: skills, skill, skillset, skill set, queues
  # A plain `start date` is not among these: it may be of leave, or of availability.
  heading for first_day: first day, firstday, first date, joins, erster tag, primer dia, premier jour
  heading for last_day: last day, lastday, last date, leaving date, letzter tag, ultimo dia, dernier jour
  heading for a status: >  # a yes or no that is neither a day nor a skill
    is, has, active, student, minor, under, over, time, salaried, exempt, remote, union, pay, overtime
  heading for wage: wage, wages, pay, rate, stundenlohn, lohn
  ignored beside wage: hourly, hour, hr, h, an, base, basic, gross, gbp, usd, eur, cad, aud, chf
  minimum: min, minimum, least
  maximum: max, maximum, most
  unit of hours: hours, hour, hrs, hr, h
  unit of nights: nights, night
  in a row: row, consecutive, running, straight
  weekends: weekends, weekend
  hours owed: hours, hrs, contract hours, contracted hours, hours owed, hours over
  heading for days_off_after_nights: >
    days off after nights, days off after night, off after nights, rest days after nights,
    min days off after nights, minimum days off after nights, days rest after nights
  heading for not_with: >
    not with, notwith, never with, never works with, cannot with, must not with, does not with,
    apart from, keep apart from, kept apart from
  heading for only_with: only with, onlywith, always with, works only with, only works with, must with
  ignored in any heading: >
    a, at, of, per, in, the, week, weekly, wk, paid, work, working, shift, shifts, number, no, type,
    name
  ignored beside leave: >
    date, dates, day, days, from, start, to, until, end, finish, annual, planned, booked
  harmless beside leave: >  # remarks that leave a whole day of leave as it is
    approved, confirmed, booked, agreed, paid, unpaid, all day, wedding, trip
  ignored beside a weekday: >
    from, start, to, until, end, finish, in, out, earliest, latest, available, availability, avail,
    hours, time, times, feira, th, st, nd, rd, von, bis, desde, hasta, de, debut, fin, inicio,
    what, which, when, is, are, you, your, can, i, on, for, please, select, enter, s
  ignored beside name: full, team, s, what, is, your, please, enter, and, preferred
  heading for leave: time off  # besides the words under `leave`

  # The cells of a team file
  no limit: any, no limit, unlimited
  always available: >
    any, any time, anytime, all, all day, available, ok, flexible, open, open availability, full day,
    whole day, any shift, all shifts, both, either, fully available, available all day, open to close, whenever
  never available: never, busy, can t, cannot, class, school, college, uni  # besides the words under `no`, `off` and `leave`
  available or not: x, o, free, frei, libre, na, n a  # some people mark the days they can work so, some the rest
  available after: from, after
  available before: until, till, before, to
  beside available hours: >
    from, only, between, yes, available, any, anytime, time, can, work, morning, mornings, afternoon,
    afternoons, evening, evenings, night, nights, day, early, late, mid, shift, lunch, dinner
  part of a day's name: >
    am, pm, morning, mornings, afternoon, afternoons, evening, evenings, night, nights, early, late,
    lunch, dinner, overnight
  opening: open, opening
  closing: close, closing, cl, late, end, finish, onwards, onward, on
  no leave: none, n a  # besides the words under `no`
  start of leave: from
  end of leave: to, until, till
