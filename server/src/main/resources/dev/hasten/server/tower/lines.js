// The table of the work list.
import {waitChip} from './capacity.js';
import {approveButton, doneButton, takeButton} from './casework.js';
import {chip, h, href, table} from './dom.js';
import {may} from './login.js';
import * as words from './words.js';

const MOST_SHOWN = 3;

export const SORTS = {
  rank: 'Urgency', order: 'Order', waiting: 'Waiting costs', saving: 'Saves', chance: 'Late chance', slip: 'Expected end', due: 'Due', owner: 'Owner',
};

// The sorts that start in ascending order. The others start with the greatest value.
const RISING = ['order', 'due', 'owner'];

// `list` is {query, ticked, tick, sortBy, send}.
export function lines(all, list) {
  const sortable = (sort, text = SORTS[sort], look = '') => {
    const chosen = (list.query.sort || 'rank') === sort;
    const rising = RISING.includes(sort) !== Boolean(list.query.reverse);
    return {
      text: look + text,
      sort: chosen && (rising ? 'ascending' : 'descending'),
      content: h('button', {class: 'plain', 'data-key': `sort ${sort}`, click: () => list.sortBy(sort)}, text, chosen && (rising ? ' ↑' : ' ↓')),
    };
  };
  const tick = (some, label) => may('report') && h('input', {
    type: 'checkbox', 'aria-label': label, 'data-key': label, checked: some.every(line => list.ticked.has(line.order)),
    change: ({target}) => list.tick(some, target.checked),
  });
  const first = sortable('order');
  return table([
    {...first, content: h('div', {class: 'ticked'}, tick(all, 'Tick all on this page'), first.content)},
    sortable('rank', 'What to do'), sortable('waiting', undefined, '>'), sortable('saving', undefined, '>'), sortable('chance', undefined, '>'),
    sortable('slip'), sortable('due'), sortable('owner'),
  ], all.map(line => row(line, tick([line], `Tick ${line.order}`), event => list.send([{...event, order: line.order}]))), 'work');
}

function lookOf({asks, proposals}) {
  if (asks.some(one => one.action === 'chase')) return 'flagged';
  return proposals.length > 0 && 'proposing';
}

const row = (line, tick, send) => ({
  look: lookOf(line),
  cells: [
    h('div', {class: 'ticked'}, tick, h('div', null, h('a', {href: href('order', {id: line.order})}, line.order),
      h('div', {class: 'quiet about'}, [line.model, ...Object.entries(line.labels).map(words.label)].join(' · ')))),
    [action(line, send), waitChip(line.sharing)],
    line.asks.length + line.proposals.length > 0 && amount(line.figures.costOfWaiting, line),
    amount(line.figures.saving, line),
    line.figures.lateChance != null && [words.lateChance(line.figures), words.countsOnPurchase(line) && h('div', {class: 'quiet about'}, 'once bought')],
    line.eta && [h('span', {title: words.range(line.eta)}, words.eta(line)), slip(line)],
    line.due && words.dueStamp(line),
    !line.pool && [line.owner ?? takeButton(line, send), line.snoozeUntil && h('div', {class: 'quiet about'}, `snoozed until ${words.when(line.snoozeUntil)}`)],
  ],
});

const amount = (value, line) => Math.abs(value) >= words.LEAST_MONEY ? words.money(value, line) : null;

const slip = line => line.due && h('div', {class: 'about'},
  line.standing !== 'on-track' && words.standing(line.standing), h('span', {class: 'quiet'}, words.against(line.eta.p50, line)));

function action(line, send) {
  const title = activity => line.titles[activity] ?? activity;
  const item = (one, ...beside) => h('li', null, h('span', null, words.sentence(words.command(one, title, line))), beside);
  const besideAsk = ask => {
    if (ask.action === 'chase') return chip(`! ${line.flags[ask.activity]}`, 'alarm');
    return line.hasEfforts && doneButton(line, ask, title, send);
  };
  const items = [
    ...line.proposals.map(one => item(one, approveButton(line, one, title, send) || chip('awaits approval'))),
    ...words.besideProposals(line).map(ask => item(ask, besideAsk(ask))),
  ];
  if (items.length) {
    return h('ul', null, items.slice(0, MOST_SHOWN), items.length > MOST_SHOWN && h('li', {class: 'quiet'}, `and ${items.length - MOST_SHOWN} more`));
  }
  return h('span', {class: 'quiet'}, nothingToDo(line, title));
}

// A saving beside "Carry on" would puzzle, unless the line says that it comes from later advice.
function nothingToDo({next, figures}, title) {
  if (next) return `Next is ${title(next.activity)}, booked for ${words.when(next.time)}`;
  return figures.saving >= words.LEAST_MONEY ? 'Carry on; a change may pay later' : 'Carry on';
}
