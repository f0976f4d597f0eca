// The work list: what needs someone now, why, and what doing nothing costs.
import {chip, field, h, href, live, notice, offer, table, tiles} from './dom.js';
import {ask} from './server.js';
import * as words from './words.js';


const TYPING_MILLIS = 200;

export function workList(address, refresh) {
  const query = Object.fromEntries(['search', 'model', 'label', 'action', 'page'].map(name => [name, address.get(name) ?? '']));
  let typing;
  const input = ({target}) => {
    Object.assign(query, {[target.name]: target.value, page: ''});
    history.replaceState(null, '', href('work', query));
    clearTimeout(typing);
    typing = setTimeout(refresh, TYPING_MILLIS);
  };
  const selects = ['model', 'label', 'action'].map(name => h('select', {name, change: input}));
  const search = h('input', {type: 'search', name: 'search', value: query.search, placeholder: 'Order or label', input});
  const totals = live(sums);
  const list = live(found => found.lines.length ? [lines(found.lines), pager(query, found)] : nothing(query, found));
  return {
    title: 'Work', tab: 'work',
    element: h('div', null,
      h('h1', null, 'What needs you now'),
      h('p', {class: 'quiet'}, 'Overdue and silent orders come first, and then those where acting saves most.'),
      totals,
      h('div', {class: 'filters', role: 'search'}, field('Search', search), selects.map(one => field(words.sentence(one.name), one))),
      list),
    load: () => ask('work', query),
    show(work) {
      totals.show(work.totals);
      list.show({lines: work.lines, offset: work.offset, all: work.totals.lines, ended: work.ended, query});
      for (const select of selects) {
        const values = [...new Set([...work.choices[select.name], query[select.name]])].filter(Boolean);
        offer(select, [['', 'All'], ...values.map(value => [value])], query[select.name]);
      }
    },
  };
}

const sums = ({orders, flagged, saving, late, unaidedLate}) => tiles([
  ['Open orders', words.number(orders)],
  ['To chase', words.number(flagged)],
  ['Expected late, without → with', `${words.number(unaidedLate, 0)} → ${words.number(late, 0)}`],
  ['Acting saves', words.number(saving, 0)],
]);

const lines = all => table(['Order', 'Model', 'What to do', '>Saves', '>Late chance', 'Expected end', 'Due'], all.map(line => ({
  look: line.asks.some(one => one.action === 'chase') && 'flagged',
  cells: [
    [h('a', {href: href('order', {id: line.order})}, line.order), Object.values(line.labels).slice(0, 2).map(value => chip(value))],
    h('span', {class: 'quiet'}, line.model),
    [[...new Set(Object.values(line.flags))].map(flag => chip(`! ${flag}`, 'alarm')), action(line)],
    line.figures.saving >= 0.005 ? words.money(line.figures.saving, line) : null,
    line.figures.lateChance == null ? null : [words.lateChance(line.figures), riskBar(line.figures)],
    [line.eta && h('span', {title: words.range(line.eta)}, words.eta(line)), ' ', line.standing !== 'on-track' && words.standing(line.standing)],
    line.due && [words.stamp(line.due), ' ', line.periodsLeft < 0
      ? chip(words.left(line.periodsLeft, line.unit), 'alarm')
      : h('span', {class: 'quiet'}, `· ${words.left(line.periodsLeft, line.unit)}`)],
  ],
})), 'work');

function action({asks, next, figures}) {
  if (asks.length) return words.commands(asks, undefined, 3);
  if (next) return h('span', {class: 'quiet'}, `Next is ${next.activity}, booked for ${words.when(next.time)}`);
  return h('span', {class: 'quiet'}, figures.saving >= 0.005 ? 'Nothing yet; the saving lies ahead' : 'Carry on');
}

function riskBar({lateChance, unaidedLateChance = lateChance}) {
  return h('span', {class: 'risk', 'aria-hidden': true}, [unaidedLateChance, lateChance].map(share => {
    const bar = h('i');
    bar.style.width = words.percent(share);
    return bar;
  }));
}

function pager(query, {lines: shown, offset, all}) {
  const page = Number(query.page || 1);
  const last = offset + shown.length;
  const to = (number, text) => h('a', {href: href('work', {...query, page: number})}, text);
  return h('nav', {class: 'pager', 'aria-label': 'Pages'},
    page > 1 && to(page - 1, '← Previous'),
    `${words.number(offset + 1)}–${words.number(last)} of ${words.number(all)}`,
    last < all && to(page + 1, 'Next →'));
}

function nothing(query, {ended}) {
  if (ended) return notice('That order has ended', h('a', {href: href('order', {id: ended})}, `Open ${ended}`));
  if (Object.values(query).some(Boolean)) return notice('No open order matches', h('a', {href: '#work'}, 'Show all orders'));
  const event = JSON.stringify({time: new Date().toISOString(), order: 'PO-1', type: 'opened', model: 'MODEL'});
  return notice('No orders are open',
    h('p', null, 'An order appears here once it is opened. To open one, put one of your ', h('a', {href: '#models'}, 'models'), ' in place of MODEL:'),
    h('pre', null, `curl ${location.origin}/v1/events -d '${event}'`),
    h('p', null, 'If you have sent events already, see whether they were ', h('a', {href: '#rejected'}, 'rejected'), '.'));
}
