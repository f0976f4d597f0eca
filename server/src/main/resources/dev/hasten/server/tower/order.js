// An order's page: the advice, its pictures, and how it came to this.
import {chip, h, href, live, pictures, table, tiles} from './dom.js';
import {reportForm, whatIfForm} from './forms.js';
import {ask} from './server.js';
import * as words from './words.js';

// How many of the newest decisions are listed at first, drawn in the chart, and listed on request.
const SHOWN = 12;
const CHARTED = 100;
const DECISIONS = 1000;

export function orderPage(address, refresh) {
  const id = address.get('id') ?? '';
  let titles = new Map();
  let most = SHOWN;
  const title = activity => titles.get(activity) ?? activity;
  const report = reportForm(id, refresh);
  const whatIf = whatIfForm(id, title);
  const more = () => {
    most = DECISIONS;
    refresh();
  };
  const head = live(view => [heading(view), advice(view, title, report.send), view.status.phase === 'open' && figures(view)]);
  const shown = live(pictures);
  const booked = live(baseline => bookings(baseline, title));
  const risk = live(riskChart);
  const decided = live(view => decisions(view, title, more));
  const heard = live(view => events(view, title, report.send));
  return {
    title: id, tab: 'work',
    element: h('div', {hidden: true}, head, shown, h('div', {class: 'columns'},
      h('div', null, booked, risk, decided), h('div', null, report.element, whatIf.element, heard))),
    load: () => ask('order', {id, limit: Math.max(CHARTED, most)}),
    show(view) {
      titles = new Map(view.parts.map(part => [part.id, part.title]));
      const {status, asks, kind, unit} = view;
      head.show({status, asks, kind, unit, declinable: view.parts.filter(part => part.efforts.length).map(part => part.id)});
      shown.show(view.html);
      booked.show(status.baseline ?? {});
      risk.show([view.status, ...view.decisions].filter(one => one.figures.lateChance != null).map(({time, figures}) => ({time, figures})));
      decided.show({decisions: view.decisions, events: view.events, most});
      heard.show({events: view.events, retracted: view.retracted});
      report.show(view);
      whatIf.show(view);
    },
  };
}

const heading = ({status, kind}) => [
  h('h1', null, status.order),
  h('p', {class: 'quiet'},
    h('a', {href: href('model', {policy: status.policy})}, status.model),
    ` · ${kind}, ${status.method} · opened `, words.stamp(status.opened), ' ', words.standing(status.standing),
    Object.entries(status.labels).map(([name, value]) => chip(`${name}: ${value}`))),
];

function advice({status, asks, declinable}, title, send) {
  if (status.phase !== 'open') {
    return h('section', {class: 'panel advice-now'}, h('ul', null, h('li', null, words.ending(status))),
      h('p', {class: 'quiet'}, 'Ended ', words.stamp(status.ended), status.due && [', and was due ', words.stamp(status.due)]));
  }
  const line = one => h('li', null,
    words.sentence(words.command(one, title)),
    one.action === 'chase' ? chip(`! ${status.flags[one.activity]}`, 'alarm') : declinable.includes(one.activity) && h('button', {
      class: 'small', 'data-key': `decline ${one.activity}`, 'aria-label': `Decline: ${words.command(one, title)}`,
      click: () => send({type: 'declined', activity: one.activity, effort: one.action}),
    }, 'Decline'));
  const flagged = asks.some(one => one.action === 'chase');
  const doubtful = Object.values(status.flags).some(flag => ['silent', 'unsure', 'unconfirmed'].includes(flag));
  const {saving, lateChance, unaidedLateChance = lateChance} = status.figures;
  const risk = Math.round(100 * lateChance) < Math.round(100 * unaidedLateChance)
    ? `, and the chance of being late is then ${words.percent(unaidedLateChance)} instead of ${words.percent(lateChance)}` : '';
  const calm = saving >= 0.005 ? 'Nothing to do yet; the saving lies ahead' : 'Carry on: nothing needs changing';
  return h('section', {class: `panel advice-now ${flagged ? 'flagged' : ''}`, 'aria-label': 'Advice'},
    h('ul', null, asks.length ? asks.map(line) : h('li', null, calm)),
    saving >= 0.005 && h('p', {class: 'quiet'}, `Doing nothing, now or later, costs ${words.money(saving, status)} more${risk}.`),
    status.eta && words.range(status.eta) && h('p', {class: 'quiet'}, `Going on as usual, 8 in 10 such orders end from ${words.range(status.eta)}.`),
    (status.offers ?? []).filter(offer => !offer.purchase || offer.bought).map(offer => h('p', {class: 'quiet'}, offer.bought
      ? `Bought for ${title(offer.activity)}: ${offer.upgrade}.`
      : [`On offer for ${title(offer.activity)}: ${offer.upgrade}, for ${words.money(offer.fee, status)}`, offer.buyBy && [', until ', words.stamp(offer.buyBy)], '.'])),
    status.unknown && h('p', {class: 'quiet'}, `Some figures are left out. ${status.unknown}`),
    doubtful && h('p', {class: 'quiet'}, 'Reports are missing, so these figures may be too hopeful.'));
}

const figures = ({status, unit}) => tiles([
  ...words.figures(status),
  status.due && [`Due, ${words.left(status.periodsLeft, unit)}`, words.stamp(status.due)],
]);

function bookings(baseline, title) {
  const starts = Object.entries(baseline).sort(([, one], [, other]) => new Date(one) - new Date(other));
  return starts.length > 0 && [
    h('h2', null, 'Start dates'),
    table(['Activity', 'Start'], starts.map(([activity, time]) => [title(activity), words.stamp(time)])),
  ];
}

function riskChart(points) {
  const line = name => points.map(({time, figures}) => [time, Math.round(100 * (figures[name] ?? figures.lateChance))]).reverse();
  const series = {'With the advice': line('lateChance'), 'Without it': line('unaidedLateChance')};
  const chart = JSON.stringify({type: 'time', yLabel: 'Late chance, %', series});
  return points.length > 0 && [
    h('h2', null, 'Late chance over time'),
    h('div', {class: 'chart', role: 'img', 'aria-label': 'The late chance at each of the decisions below', 'data-chart': chart}),
  ];
}

// Ids count within an order, so in a pool the cause is the nearest in time of those that have the id.
function cause(decision, known, title) {
  if (decision.cause === 'review') return 'At a review';
  const apart = fact => Math.abs(new Date(fact.time) - new Date(decision.time));
  const [fact] = known.filter(one => one.id === decision.cause).sort((one, other) => apart(one) - apart(other));
  return `After: ${fact ? words.event(fact, title, known) : `event ${decision.cause}`}`;
}

function decisions({decisions: all, events: known, most}, title, more) {
  const item = decision => h('li', null,
    h('div', {class: 'line'},
      h('strong', null, decision.phase !== 'open' ? words.ending(decision) : words.commands(decision.commands, title) || 'Carry on'),
      words.stamp(decision.time)),
    h('div', {class: 'quiet'}, [
      cause(decision, known, title),
      decision.phase === 'open' && decision.standing !== 'on-track' && decision.standing?.replace('-', ' '),
      decision.phase === 'open' && decision.figures.lateChance != null && `late chance ${words.lateChance(decision.figures)}`,
      decision.figures.saving >= 0.005 && `saves ${words.money(decision.figures.saving, decision)}`,
    ].filter(Boolean).join(' · ')),
    decision.alternatives.length > 0 && h('details', {open: decision === all[0]},
      h('summary', {'data-key': decision.id}, words.count(decision.alternatives.length, 'alternative')),
      table(['Instead', '>Extra cost'], decision.alternatives.map(other => [words.plan(other.plan, title), words.number(other.extraCost)]))));
  return [
    h('h2', null, 'Decisions'),
    h('ol', {class: 'panel log decisions'}, all.slice(0, most).map(item)),
    all.length > most && h('p', null, h('button', {click: more}, 'Show older decisions')),
  ];
}

function events({events: all, retracted}, title, send) {
  const item = (fact, place) => {
    const text = words.sentence(words.event(fact, title, all));
    const effect = fact.type === 'opened' ? 'The order is withdrawn until it is opened again.' : 'It will count as never sent.';
    const retract = () => confirm(`Retract “${text}”? ${effect}`) && send({type: 'retracted', order: fact.order, retracts: fact.id});
    return h('li', null, h('div', {class: 'line'},
      words.stamp(fact.time),
      h(retracted.includes(place) ? 's' : 'span', {title: `Event ${fact.id}`}, text),
      retracted.includes(place) ? chip('retracted')
        : h('button', {class: 'small', 'data-key': `${fact.order} ${fact.id}`, 'aria-label': `Retract: ${text}`, click: retract}, 'Retract')));
  };
  return [h('h2', null, 'Events'), h('ol', {class: 'panel log events'}, all.length ? all.map(item) : h('li', {class: 'quiet'}, 'None to show yet.'))];
}
