// Numbers, times, commands and events in plain words. `title` gives an activity's name for people.
import {chip, h} from './dom.js';

const TIME = new Intl.DateTimeFormat('en-GB', {day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit'});

const DAY = new Intl.DateTimeFormat('en-GB', {day: 'numeric', month: 'short'});
const YEAR = new Intl.DateTimeFormat('en-GB', {day: 'numeric', month: 'short', year: 'numeric'});
const DAY_MILLIS = 86_400_000;

export const number = (value, decimals = Math.abs(value) < 10 ? 2 : 0) =>
  value.toLocaleString('en', {maximumFractionDigits: decimals});

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const percent = share => `${Math.round(100 * share)}%`;

export const when = time => TIME.format(new Date(time));

export const stamp = time => h('time', {datetime: time, title: new Date(time).toString()}, when(time));

export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);

export const left = (periods, unit) => periods < 0 ? `${count(-periods, unit)} over` : `${count(periods, unit)} left`;

export const money = (value, {currency}) => currency ? `${number(value)} ${currency}` : number(value);

// A forecast time is shown as finely as its range and its distance warrant.
function moment(time, {p10, p90}) {
  const ahead = Math.abs(new Date(time) - Date.now()) / DAY_MILLIS;
  return (new Date(p90) - new Date(p10) < 2 * DAY_MILLIS ? TIME : ahead > 180 ? YEAR : DAY).format(new Date(time));
}

// The median end without the advice, and with it if that differs.
export function eta({eta: usual, etaAdvised = usual}) {
  const [without, advised] = [usual, etaAdvised].map(one => moment(one.p50, usual));
  return without === advised ? without : `${without} → ${advised}`;
}

export const range = one => one.p10 === one.p90 ? '' : `${moment(one.p10, one)} to ${moment(one.p90, one)}`;

export const standing = value => value && chip({'on-track': 'on track', 'at-risk': 'at risk', late: 'late'}[value], value === 'on-track' ? '' : 'alarm');

export function lateChance({lateChance, unaidedLateChance = lateChance}) {
  if (lateChance == null) return '';
  return percent(lateChance) === percent(unaidedLateChance)
    ? percent(lateChance) : `${percent(unaidedLateChance)} → ${percent(lateChance)}`;
}

export function command({action, activity, order, resource, time, cost, purchase, buyBy}, title = id => id) {
  if (purchase && action === 'withdraw') return `do not buy the upgrade of ${title(activity)} after all`;
  if (purchase) return `buy ${action} for ${title(activity)} (costs ${number(cost)}${buyBy ? `, by ${when(buyBy)}` : ''})`;
  if (order && activity === 'pace') return action === 'overtime' ? `work overtime on ${order}` : `work on ${order} at ${action} pace`;
  if (order) return resource ? `${action} ${activity} of ${order} on ${resource}` : `${action} ${order}`;
  if (time) return `${action} ${title(activity)} ${action === 'book' ? 'for' : 'to'} ${when(time)}${cost ? ` (costs ${number(cost)})` : ''}`;
  return VERBS.includes(action) ? `${action} ${title(activity)}` : `${title(activity)}: ${action}`;
}

// Users name their efforts and actions as they like, and only these are known to read well before an activity.
const VERBS = ['chase', 'start', 'pause', 'abandon', 'alert', 'clear', 'expedite', 'rush', 'crash', 'run'];

export function commands(list, title, most = 6) {
  const booked = list.filter(one => one.action === 'book' && one.time);
  const all = list.filter(one => booked.length < 2 || !booked.includes(one)).map(one => command(one, title));
  if (booked.length > 1) all.unshift(`book ${count(booked.length, 'start')}`);
  return sentence(all.slice(0, most).join(', ')) + (all.length > most ? ` and ${all.length - most} more` : '');
}

export const plan = (efforts, title) =>
  commands(Object.entries(efforts).map(([activity, action]) => ({activity, action})), title);

export function ending({phase, due, ended}) {
  if (phase !== 'finished' || !due) return sentence(phase);
  return new Date(ended) > new Date(due) ? 'Finished late' : 'Finished on time';
}

// `known` holds the events that it may retract.
export function event(fact, title, known = []) {
  const retracted = known.find(one => one.id === fact.retracts && one.order === fact.order);
  const activity = title(fact.activity);
  const share = fact.of ? `${number(fact.done)} of ${number(fact.of)}` : `${number(fact.percent ?? 0)}%`;
  const words = {
    changed: fact.due ? `due date changed to ${when(fact.due)}` : 'terms changed',
    progress: `${activity} at ${share}`,
    reworked: `${activity} reworked from ${share}`,
    effort: `${activity} worked as ${fact.effort}`,
    declined: `${fact.effort} declined for ${activity}`,
    retracted: `retraction of ${retracted ? `“${event(retracted, title)}”` : `event ${fact.retracts}`}`,
    observed: `seen in ${fact.state}`,
    estimated: `${activity ?? 'order'} estimated to ${fact.end ? `end ${when(fact.end)}` : `need ${fact.remaining} more`}`,
  }[fact.type] ?? (fact.activity ? `${activity} ${fact.type}` : fact.type);
  const said = fact.guessedSince ? `${words} (arrived late, so its time is a guess)` : words;
  return fact.pool ? `${fact.order}: ${said}` : said;
}

const FIGURES = {
  saving: 'Acting saves',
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
