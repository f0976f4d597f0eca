// Numbers, times, commands and events in plain words. `title` gives an activity's name for people.
import {chip, h} from './dom.js';

const DAY_MILLIS = 86_400_000;
const DATE = {day: 'numeric', month: 'short'};
const CLOCK = {hour: '2-digit', minute: '2-digit'};
const [DAY, TIME] = [DATE, {...DATE, ...CLOCK}].map(parts => {
  const [near, far] = [parts, {...parts, year: 'numeric'}].map(options => new Intl.DateTimeFormat('en-GB', options));
  return time => (new Date(time).getFullYear() === new Date().getFullYear() ? near : far).format(new Date(time));
});

// Less than this is shown as nothing.
export const LEAST_MONEY = 0.005;

export const number = (value, decimals = Math.abs(value) < 10 ? 2 : 0) =>
  value.toLocaleString('en', {maximumFractionDigits: decimals});

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const percent = share => `${Math.round(100 * share)}%`;

export const when = TIME;

// Where a model counts in days, the time of day is noise.
export const inUnits = (time, {unit}) => (unit.endsWith('day') ? DAY : TIME)(time);

export const stamp = time => h('time', {datetime: time, title: new Date(time).toString()}, when(time));

export const dueStamp = order => h('time', {datetime: order.due, title: new Date(order.due).toString()}, inUnits(order.due, order));

export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);

export const left = (periods, unit) => periods < 0 ? `${count(-periods, unit)} over` : `${count(periods, unit)} left`;

export const money = (value, {currency}) => currency ? `${number(value)} ${currency}` : number(value);

// Sums by currency.
export const amounts = sums => Object.entries(sums).map(([currency, sum]) => money(sum, {currency})).join(' and ') || '0';

// A value that is a number says nothing without its label's name.
export const label = ([name, value]) => /^[-+]?[\d.,]+$/.test(value) ? `${name} ${value}` : value;

export function against(end, due) {
  const hours = Math.abs(new Date(end) - new Date(due)) / 3_600_000;
  const span = hours >= 24 ? count(Math.round(hours / 24), 'day') : count(Math.max(1, Math.round(hours)), 'hour');
  return hours === 0 ? 'just in time' : `${span} ${new Date(end) > new Date(due) ? 'after' : 'before'} due`;
}

// While an activity's proposal waits, what is commanded for it meanwhile is only a stopgap.
export const besideProposals = ({asks, proposals = []}) =>
  asks.filter(ask => ask.action === 'chase' || !proposals.some(proposal => proposal.activity === ask.activity));

// A forecast time is shown as finely as its range warrants.
const moment = (time, {p10, p90}, {unit = ''} = {}) =>
  (new Date(p90) - new Date(p10) < 2 * DAY_MILLIS && !unit.endsWith('day') ? TIME : DAY)(time);

// The median end without the advice, and with it if that differs.
export function eta({eta: usual, etaAdvised = usual, unit}) {
  const [without, advised] = [usual, etaAdvised].map(one => moment(one.p50, usual, {unit}));
  return without === advised ? without : `${without} → ${advised}`;
}

export const range = one => one.p10 === one.p90 ? '' : `${moment(one.p10, one)} to ${moment(one.p90, one)}`;

export const standing = value => value && chip({'on-track': 'on track', 'at-risk': 'at risk', late: 'late'}[value], value === 'on-track' ? '' : 'alarm');

export function lateChance({lateChance, unaidedLateChance = lateChance}) {
  if (lateChance == null) return '';
  return percent(lateChance) === percent(unaidedLateChance)
    ? percent(lateChance) : `${percent(unaidedLateChance)} → ${percent(lateChance)}`;
}

// `owner` is the order that it is for, which gives the currency and says what is an upgrade.
export function command({action, activity, order, resource, time, cost, purchase, buyBy}, title = id => id, owner = {}) {
  const isUpgrade = purchase || owner.offers?.some(offer => offer.activity === activity && offer.upgrade === action);
  if (purchase && action === 'withdraw') return `do not buy the upgrade of ${title(activity)} after all`;
  if (isUpgrade) return `buy ${action} for ${title(activity)} (${money(cost, owner)}${buyBy ? `, by ${when(buyBy)}` : ''})`;
  if (order && activity === 'pace') return action === 'overtime' ? `work overtime on ${order}` : `work on ${order} at ${action} pace`;
  if (order) return resource ? `${action} ${activity} of ${order} on ${resource}` : `${action} ${order}`;
  if (time) return `${action} ${title(activity)} ${action === 'book' ? 'for' : 'to'} ${when(time)}${cost ? ` (${money(cost, owner)})` : ''}`;
  const price = cost ? ` (${money(cost, owner)} a ${owner.unit ?? 'period'})` : '';
  return (VERBS.includes(action) ? `${action} ${title(activity)}` : `${title(activity)}: ${action}`) + price;
}

// Users name their efforts and actions as they like, and only these are known to read well before an activity.
const VERBS = ['chase', 'start', 'pause', 'abandon', 'alert', 'clear', 'expedite', 'rush', 'crash', 'run'];

export function commands(list, title, owner, most = 6) {
  const booked = list.filter(one => one.action === 'book' && one.time);
  const all = list.filter(one => booked.length < 2 || !booked.includes(one)).map(one => command(one, title, owner));
  if (booked.length > 1) all.unshift(`book ${count(booked.length, 'start')}`);
  return sentence(all.slice(0, most).join(', ')) + (all.length > most ? ` and ${all.length - most} more` : '');
}

export const plan = (efforts, title) =>
  commands(Object.entries(efforts).map(([activity, action]) => ({activity, action})), title);

export function ending({phase, due, ended}) {
  if (phase !== 'finished' || !due) return sentence(phase);
  return new Date(ended) > new Date(due) ? 'Finished late' : 'Finished on time';
}

const note = ({text, owner, snoozeUntil, time}) => [
  owner && (owner === '-' ? 'left with nobody' : `now with ${owner}`),
  snoozeUntil && (new Date(snoozeUntil) > new Date(time) ? `snoozed until ${when(snoozeUntil)}` : 'woken'),
  text && `“${text}”`,
].filter(Boolean).join('; ');

// `known` holds the events that it may retract.
export function event(fact, title, known = []) {
  const retracted = known.find(one => one.id === fact.retracts && one.order === fact.order);
  const activity = title(fact.activity);
  const share = fact.of ? `${number(fact.done)} of ${number(fact.of)}` : `${number(fact.percent ?? 0)}%`;
  const words = {
    changed: fact.due ? `due date changed to ${when(fact.due)}` : 'terms changed',
    progress: `${activity} at ${share}`,
    reworked: `${activity} reworked from ${share}`,
    effort: `${fact.effort} applied to ${activity}`,
    approved: `${fact.effort} approved for ${activity}`,
    noted: note(fact),
    linked: 'linked',
    declined: `${fact.effort} declined for ${activity}`,
    retracted: `retraction of ${retracted ? `“${event(retracted, title)}”` : `event ${fact.retracts}`}`,
    observed: `seen in ${fact.state}`,
    estimated: `${activity ?? 'order'} estimated to ${fact.end ? `end ${when(fact.end)}` : `need ${fact.remaining} more`}`,
  }[fact.type] ?? (fact.activity ? `${activity} ${fact.type}` : fact.type);
  const said = [
    words,
    fact.references && `(known by ${fact.references.slice(0, 3).join(', ')}${fact.references.length > 3 ? ' and more' : ''})`,
    fact.via && `(through ${fact.via})`,
    fact.guessedSince && '(arrived late, so its time is a guess)',
  ].filter(Boolean).join(' ');
  return fact.pool ? `${fact.order}: ${said}` : said;
}

const FIGURES = {
  saving: 'The advice should save',
  costOfWaiting: 'Waiting a period costs', expectedCost: 'Cost to come', expectedValue: 'Value to come', moveCost: 'Moves so far',
  worstTardiness: 'Periods late, worst case', expectedTardiness: 'Periods late, if independent', p80: 'Periods to go, P80',
  openOrders: 'Open orders', longRunCost: 'Cost a period', longRunProfit: 'Profit a period',
};

const MONEY = ['saving', 'costOfWaiting', 'expectedCost', 'expectedValue', 'moveCost', 'longRunCost', 'longRunProfit'];
const UNLISTED = ['lateChance', 'unaidedLateChance', 'p50', 'p95'];

// An order's figures, as pairs of a label and a value. One that has no label here goes by its name.
export const figures = ({figures: all, ...order}) => [
  ...order.eta ? [['Expected end', eta(order)]] : [],
  ...all.lateChance == null ? [] : [['Late chance', lateChance(all)]],
  ...[...new Set([...Object.keys(FIGURES), ...Object.keys(all)])]
    .filter(name => name in all && !UNLISTED.includes(name))
    .map(name => [FIGURES[name] ?? sentence(name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`)), MONEY.includes(name) ? money(all[name], order) : number(all[name])]),
];
