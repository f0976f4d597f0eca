// Numbers, times, commands and events in plain words.
// Where a function takes `title`, that is a function which turns an activity's id into its name for people.
// Where it takes `order`, that is a status record, a decision or a line of the work list.
import {chip, h} from './dom.js';

const HOUR_MILLIS = 3_600_000;
const DAY_MILLIS = 24 * HOUR_MILLIS;
const DATE = {day: 'numeric', month: 'short'};
const CLOCK = {hour: '2-digit', minute: '2-digit'};

// A smaller amount would be shown as zero, and so is left out.
export const LEAST_MONEY = 0.005;

// Numbers

export const number = (value, decimals = Math.abs(value) < 10 ? 2 : 0) =>
  value.toLocaleString('en', {maximumFractionDigits: decimals});

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const percent = share => `${Math.round(100 * share)}%`;

export const money = (value, {currency}) => currency ? `${number(value)} ${currency}` : number(value);

// `sums` maps each currency to an amount. Models that name no currency are under the empty text.
export function amounts(sums) {
  const all = Object.entries(sums);
  const amount = ([currency, sum]) => money(sum, {currency}) + (!currency && all.length > 1 ? ' (no currency)' : '');
  return all.map(amount).join(' and ') || '0';
}

export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);

// A label's value alone is enough, unless it is a number: "kg 700".
export const label = ([name, value]) => /^[-+]?[\d.,]+$/.test(value) ? `${name} ${value}` : value;

// Times

// Returns a function that formats a time, and adds the year unless it is this year.
function timeFormat(parts) {
  const withoutYear = new Intl.DateTimeFormat('en-GB', parts);
  const withYear = new Intl.DateTimeFormat('en-GB', {...parts, year: 'numeric'});
  return time => {
    const date = new Date(time);
    return (date.getFullYear() === new Date().getFullYear() ? withoutYear : withYear).format(date);
  };
}

const day = timeFormat(DATE);

export const when = timeFormat({...DATE, ...CLOCK});

// A date, with the time of day unless the order's model counts in days.
export const inUnits = (time, {unit}) => unit.endsWith('day') ? day(time) : when(time);

export const stamp = (time, text = when(time)) => h('time', {datetime: time, title: new Date(time).toString()}, text);

// Under a calendar, the last working day ends when the next begins. A due date alone would then seem a day too late.
export const exactly = (time, {unit}) => unit === 'day' ? day(time) : when(time);

export const dueStamp = order => stamp(order.due, exactly(order.due, order));

const midnight = time => new Date(time).setHours(0, 0, 0, 0);

// The time between two instants. Days are counted between the dates that are shown, whatever the times of day.
function span(one, other) {
  const hours = Math.abs(new Date(one) - new Date(other)) / HOUR_MILLIS;
  const days = Math.round(Math.abs(midnight(one) - midnight(other)) / DAY_MILLIS);
  return hours >= 24 && days > 0 ? count(days, 'day') : count(Math.max(1, Math.round(hours)), 'hour');
}

// Such as "in 3 days", as seen from the order's own time.
export const fromNow = (time, {time: now}) => new Date(time) < new Date(now) ? `${span(time, now)} ago` : `in ${span(time, now)}`;

// Such as "3 days after due".
export function against(end, {due, unit}) {
  if (new Date(end) > new Date(due)) return `${span(end, due)} after due`;
  return inUnits(end, {unit}) === inUnits(due, {unit}) ? 'just in time' : `${span(end, due)} before due`;
}

// Forecasts

// A forecast only gets a time of day if its range is narrow enough for that to mean something.
function forecastTime(time, {p10, p90}, unit = '') {
  const isNarrow = new Date(p90) - new Date(p10) < 2 * DAY_MILLIS;
  return isNarrow && !unit.endsWith('day') ? when(time) : day(time);
}

const withAndWithout = (without, advised) => without === advised ? without : `${without} → ${advised}`;

// The median end without the advice, and with it if that differs.
export const eta = ({eta: usual, etaAdvised = usual, unit}) =>
  withAndWithout(forecastTime(usual.p50, usual, unit), forecastTime(etaAdvised.p50, usual, unit));

export const range = ends => ends.p10 === ends.p90 ? '' : `${forecastTime(ends.p10, ends)} to ${forecastTime(ends.p90, ends)}`;

export const standing = value => value && chip(value.replace('-', ' '), value === 'on-track' ? '' : 'alarm');

export function lateChance({lateChance, unaidedLateChance = lateChance}) {
  return lateChance == null ? '' : withAndWithout(percent(unaidedLateChance), percent(lateChance));
}

export function ending({phase, due, ended}) {
  if (phase !== 'finished' || !due) return sentence(phase);
  return new Date(ended) > new Date(due) ? 'Finished late' : 'Finished on time';
}

// Commands

// The actions that read well before an activity's name. Users name their efforts freely, so any other follows the name.
const VERBS = new Map([
  ...['chase', 'start', 'pause', 'abandon', 'expedite', 'rush', 'crash', 'run'].map(verb => [verb, verb]),
  ['alert', 'keep an eye on'],
  ['clear', 'stop watching'],
]);

// A pool's command names one of its orders.
function poolCommand({action, activity, order, resource}) {
  if (activity === 'pace') return action === 'overtime' ? `work overtime on ${order}` : `work on ${order} at ${action} pace`;
  return resource ? `${action} ${activity} of ${order} on ${resource}` : `${action} ${order}`;
}

export function command(given, title = id => id, order = {}) {
  if (given.order) return poolCommand(given);
  const {action, activity, time, cost, purchase, buyBy} = given;
  const name = title(activity);
  if (purchase && action === 'withdraw') return `do not buy the upgrade of ${name} after all`;
  if (purchase || order.offers?.some(offer => offer.activity === activity && offer.upgrade === action)) {
    // A command is for now, however long the offer lasts.
    if (purchase) return `buy ${action} for ${name} now (${money(cost, order)})`;
    const deadline = buyBy ? `, on offer until ${when(buyBy)}` : '';
    return `buy ${action} for ${name} (${money(cost, order)}${deadline})`;
  }
  if (time) {
    const fee = cost ? ` (${money(cost, order)})` : '';
    return `${action} ${name} ${action === 'book' ? 'for' : 'to'} ${when(time)}${fee}`;
  }
  const price = cost ? ` (${money(cost, order)} a ${order.unit ?? 'period'})` : '';
  return (VERBS.has(action) ? `${VERBS.get(action)} ${name}` : `${name}: ${action}`) + price;
}

// A commanded purchase counts as made, so the figures look safe while someone has still to make it.
export const countsOnPurchase = ({asks, figures}) =>
  figures.costOfWaiting === 0 && (asks ?? []).some(ask => ask.purchase && ask.action !== 'withdraw');

// Several commands in one line. Two or more bookings are only counted.
export function commands(list, title, order, most = 6) {
  const booked = list.filter(one => one.action === 'book' && one.time);
  const all = list.filter(one => booked.length < 2 || !booked.includes(one)).map(one => command(one, title, order));
  if (booked.length > 1) all.unshift(`book ${count(booked.length, 'start')}`);
  return sentence(all.slice(0, most).join(', ')) + (all.length > most ? ` and ${all.length - most} more` : '');
}

// The asks to show beside an order's proposals. While a proposal waits, the command for its activity is only a stopgap.
export const besideProposals = ({asks, proposals = []}) =>
  asks.filter(ask => ask.action === 'chase' || !proposals.some(proposal => proposal.activity === ask.activity));

// Events

const note = ({text, owner, snoozeUntil, time}) => [
  owner && (owner === '-' ? 'left with nobody' : `now with ${owner}`),
  snoozeUntil && (new Date(snoozeUntil) > new Date(time) ? `snoozed until ${when(snoozeUntil)}` : 'woken'),
  text && `“${text}”`,
].filter(Boolean).join('; ');

function change({due, labels}) {
  if (due) return `due date changed to ${when(due)}`;
  return labels?.dataDate ? 'schedule updated' : 'terms changed';
}

function whatHappened(fact, title, known) {
  const activity = title(fact.activity);
  const share = fact.of ? `${number(fact.done)} of ${number(fact.of)}` : `${number(fact.percent ?? 0)}%`;
  switch (fact.type) {
    case 'opened': return fact.due ? `opened, due ${when(fact.due)}` : 'opened';
    case 'changed': return change(fact);
    case 'progress': return `${activity} at ${share}`;
    case 'reworked': return `${activity} reworked from ${share}`;
    case 'effort': return `${fact.effort} applied to ${activity}`;
    case 'approved': return `${fact.effort} approved for ${activity}`;
    case 'declined': return `${fact.effort} declined for ${activity}`;
    case 'noted': return note(fact);
    case 'linked': return 'linked';
    case 'observed': return `seen in ${fact.state}`;
    case 'estimated': {
      const estimate = fact.end ? `end ${when(fact.end)}` : `need ${fact.remaining} more`;
      return `${activity ?? 'order'} estimated to ${estimate}`;
    }
    case 'retracted': {
      const retracted = known.find(one => one.id === fact.retracts && one.order === fact.order);
      return retracted ? `retraction of “${event(retracted, title)}”` : `retraction of event ${fact.retracts}`;
    }
    default: return fact.activity ? `${activity} ${fact.type}` : fact.type;
  }
}

// `known` holds the order's other events, so that a retraction can quote the one that it takes back.
export function event(fact, title, known = []) {
  const text = [
    whatHappened(fact, title, known),
    fact.references && `(known by ${fact.references.slice(0, 3).join(', ')}${fact.references.length > 3 ? ' and more' : ''})`,
    fact.via && `(through ${fact.via})`,
    fact.guessedSince && '(arrived late, so its time is a guess)',
  ].filter(Boolean).join(' ');
  return fact.pool ? `${fact.order}: ${text}` : text;
}

// Figures

// The label of each figure, in the order in which they are shown. `unit` is what the model's period is called.
const figureLabels = unit => ({
  saving: 'The advice should save',
  costOfWaiting: `Waiting one ${unit.replace('working ', '')} costs`,
  expectedCost: 'Cost to come',
  expectedValue: 'Value to come',
  moveCost: 'Moves so far',
  worstTardiness: `${sentence(unit)}s late, worst case`,
  expectedTardiness: `${sentence(unit)}s late, if independent`,
  p80: `${sentence(unit)}s to go, 80% sure`,
  openOrders: 'Open orders',
  longRunCost: `Cost per ${unit}`,
  longRunProfit: `Profit per ${unit}`,
});

const MONEY = ['saving', 'costOfWaiting', 'expectedCost', 'expectedValue', 'moveCost', 'longRunCost', 'longRunProfit'];
const UNLISTED = ['lateChance', 'unaidedLateChance', 'p50', 'p95', 'unstable'];

const fromCamelCase = name => sentence(name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`));

// An order's figures, as pairs of a label and a value. A figure that has no label here is shown under its own name.
export function figures(order) {
  const all = {...order.figures};
  if (countsOnPurchase(order)) {
    delete all.costOfWaiting;
    delete all.expectedCost;
  }
  const labels = figureLabels(order.unit ?? 'period');
  const names = [...new Set([...Object.keys(labels), ...Object.keys(all)])].filter(name => name in all && !UNLISTED.includes(name));
  return [
    order.eta && ['Expected end', eta(order)],
    all.lateChance != null && [countsOnPurchase(order) ? 'Late chance, once bought' : 'Late chance', lateChance(all)],
    ...names.map(name => [labels[name] ?? fromCamelCase(name), MONEY.includes(name) ? money(all[name], order) : number(all[name])]),
  ].filter(Boolean);
}
