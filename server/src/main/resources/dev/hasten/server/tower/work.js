// The work list: the orders that need someone now, with tabs for the other open orders.
// The tab, the filters and the sort are kept in the page's address.
import {bulkBar} from './bulk.js';
import {poolLines} from './capacity.js';
import {NOBODY} from './casework.js';
import {field, h, href, live, notice, offer, tiles} from './dom.js';
import {lines, SORTS} from './lines.js';
import {knownName} from './login.js';
import {ask, download, ZONE} from './server.js';
import * as words from './words.js';

const TYPING_MILLIS = 200;

// Lines stay put for this long after the pointer has moved over them, so that a click hits what it was aimed at.
const AIMING_MILLIS = 1500;

const VIEWS = {now: 'Needs someone', risk: 'At risk or late', snoozed: 'Snoozed', all: 'All open'};
const FILTERS = ['model', 'label', 'standing', 'owner', 'action'];
const PARAMETERS = ['view', 'search', ...FILTERS, 'sort', 'reverse', 'page'];

export function workList(address, refresh) {
  const query = Object.fromEntries(PARAMETERS.map(name => [name, address.get(name) ?? '']));
  const ticked = new Set();
  let work;
  let typing;
  let pointerMovedAt = 0;
  const change = (changes, delay = 0) => {
    Object.assign(query, changes, {page: ''});
    history.replaceState(null, '', href('work', query));
    pointerMovedAt = 0;
    clearTimeout(typing);
    typing = setTimeout(refresh, delay);
  };
  const input = ({target}) => change({[target.name]: target.value, reverse: ''}, TYPING_MILLIS);
  const selects = FILTERS.map(name => h('select', {name, change: input}));
  const sort = h('select', {name: 'sort', change: input}, Object.entries(SORTS).map(([value, text]) => h('option', {value}, text)));
  const search = h('input', {type: 'search', name: 'search', value: query.search, placeholder: 'Order or label', input});
  const bulk = bulkBar(() => work.lines.filter(line => ticked.has(line.order)), () => work.now, () => {
    ticked.clear();
    draw();
    pointerMovedAt = 0;
  });
  const controls = {
    query, ticked, send: bulk.send,
    sortBy: name => change({sort: name, reverse: (query.sort || 'rank') === name && !query.reverse ? 'yes' : ''}),
    tick(some, on) {
      some.forEach(line => on ? ticked.add(line.order) : ticked.delete(line.order));
      draw();
    },
  };
  const totals = live(sums);
  const pools = live(poolLines);
  const tabs = live(({view, counts}) => views(query, view, counts));
  const list = live(() => work.lines.length ? [lines(work.lines, controls), pager(query, work)] : nothing(query, work));
  list.addEventListener('pointermove', () => pointerMovedAt = Date.now());

  function draw() {
    totals.show(work.totals);
    pools.show(work.pools);
    tabs.show({view: work.view, counts: work.totals.lines, query});
    list.show([work.lines, work.offset, work.totals.lines, work.ended, query, [...ticked]]);
    bulk.show();
  }

  return {
    title: 'Work', tab: 'work',
    element: h('div', null,
      h('h1', null, 'What needs you now'),
      h('p', {class: 'quiet'}, 'Offers that are about to lapse come first, and then the orders on which waiting costs most. ',
        'The totals cover all open orders, and include advice that may come later.'),
      totals, pools,
      h('div', {class: 'filters', role: 'search'},
        field('Search', search), selects.map(one => field(words.sentence(one.name), one)), field('Sort by', sort, 'narrow-only')),
      h('div', {class: 'tabs'}, tabs, exportButton(query)),
      list, bulk.element),
    load: () => ask('work', query),
    show(fresh) {
      if (Date.now() - pointerMovedAt < AIMING_MILLIS) return;
      work = fresh;
      draw();
      sort.value = query.sort || 'rank';
      selects.forEach(select => offer(select, choices(select.name, work.choices[select.name], query), query[select.name]));
    },
  };
}

function choices(filter, known, query) {
  const values = [...new Set([filter === 'owner' && knownName(), ...known, query[filter]])].filter(Boolean);
  const text = value => {
    if (filter === 'standing') return value.replace('-', ' ');
    if (filter === 'owner' && value === NOBODY) return 'Nobody';
    return filter === 'owner' && value === knownName() ? `${value} (you)` : value;
  };
  return [['', 'All'], ...values.map(value => [value, text(value)])];
}

const sums = ({orders, proposing, flagged, saving, late, unaidedLate}) => tiles([
  ['Open orders', words.number(orders)],
  ['To approve', words.number(proposing)],
  ['To chase', words.number(flagged)],
  ['Late, without → with advice', `${words.number(unaidedLate, 0)} → ${words.number(late, 0)}`],
  ['The advice should save', words.amounts(saving)],
]);

const views = (query, chosen, counts) => h('nav', {'aria-label': 'Parts of the list'}, Object.entries(VIEWS).map(([view, text]) =>
  h('a', {href: href('work', {...query, view, page: ''}), 'aria-current': view === chosen && 'true'}, text, ' ', h('b', null, words.number(counts[view])))));

const exportButton = query => h('button', {
  class: 'small',
  click: () => download('export', {...query, zone: ZONE}, 'hasten-work.csv').catch(error => alert(error.message)),
}, 'Export to a spreadsheet');

function pager(query, {lines: shown, offset, totals, view}) {
  const page = Number(query.page || 1);
  const last = offset + shown.length;
  const to = (number, text) => h('a', {href: href('work', {...query, page: number})}, text);
  return h('nav', {class: 'pager', 'aria-label': 'Pages'},
    page > 1 && to(page - 1, '← Previous'),
    `${words.number(offset + 1)}–${words.number(last)} of ${words.number(totals.lines[view])}`,
    last < totals.lines[view] && to(page + 1, 'Next →'));
}

// What to show in place of an empty list: why it is empty, and where to look instead.
function nothing(query, {ended, view, totals}) {
  if (ended) return notice('That order has ended', h('a', {href: href('order', {id: ended})}, `Open ${ended}`));
  if (totals.lines[view] > 0) return notice('The list has become shorter', h('a', {href: href('work', {...query, page: ''})}, 'Go to its first page'));
  if (totals.lines.all > 0) {
    return notice(view === 'now' ? 'Nothing needs you now' : 'No order is in this part of the list',
      h('a', {href: href('work', {...query, view: 'all', page: ''})}, 'Show all open orders'));
  }
  if (['search', ...FILTERS].some(name => query[name])) return notice('No open order matches', h('a', {href: '#work?view=all'}, 'Show all orders'));
  const event = JSON.stringify({time: new Date().toISOString(), order: 'PO-1', type: 'opened', model: 'MODEL'});
  return notice('No orders are open',
    h('p', null, 'An order appears here once it is opened. To open one, put one of your ', h('a', {href: '#models'}, 'models'), ' in place of MODEL:'),
    h('pre', null, `curl ${location.origin}/v1/events -d '${event}'`),
    h('p', null, 'If you have sent events already, see whether they were ', h('a', {href: '#rejected'}, 'rejected'), '.'));
}
