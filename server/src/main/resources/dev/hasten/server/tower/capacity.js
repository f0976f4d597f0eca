// Capacity that orders share: a pool's page, its line above the work list, and an order's place in it.
import {chip, field, h, href, offer, table, tiles} from './dom.js';
import {may} from './login.js';
import * as words from './words.js';

const BASES = {
  commanded: 'advised', proposed: 'kept for a proposal', reported: 'reported, against the advice', bought: 'bought',
};

const link = name => h('a', {href: href('order', {id: name})}, name);
const joined = (items, between) => items.flatMap((item, place) => place ? [between, item] : [item]);
const lacking = ({waitsFor}) => [...new Set(waitsFor.flatMap(use => Object.keys(use.units)))].join(' and ');

export const poolLines = pools => pools.map(pool => h('p', {class: 'pool-line'}, link(pool.order), ' · ', joined(pool.capacity.map(one => [
  `${one.name}: ${words.number(one.inUse)} of ${words.number(one.units)} in use`,
  one.waitingOrders > 0 && [' ', chip(`${words.number(one.waitingOrders)} waiting`, 'wait')],
]), ' · ')));

// Says, in a line of the work list, which capacity the order waits for or has lost.
export const waitChip = sharing => sharing?.waitsFor.length > 0 &&
  chip(`${sharing.lostPlace ? 'lost its' : 'waits for'} ${lacking(sharing)}`, 'wait');

// Says, on an order's page, which pool it is in and which orders went before it.
export const place = ({sharing}) => sharing && h('p', {class: 'quiet'},
  'It shares capacity in the pool ', link(sharing.pool), ', and its figures count only on what it can expect to get.',
  sharing.wentFirst.length > 0 && [' Ahead of it: ', joined(sharing.wentFirst.map(link), ', '), '.'],
  sharing.unanswered && ' The pool did not answer in time, so the order went on with what it had.');

// `titles` gives the names of activities, by order and by id.
export const poolPanel = (pool, titles) => [
  h('h1', null, pool.order),
  h('p', {class: 'quiet heading'}, `A pool in which ${words.count(pool.figures.sharingOrders, 'open order')} may still need shared capacity`),
  pool.capacity.map(one => capacity(one, pool, titles)),
];

function capacity({name, units, inUse, waitingOrders, holders, waiting, oneMoreSaves}, pool, titles) {
  const saving = use => use.saving > 0 ? words.money(use.saving, pool) : null;
  const work = use => [link(use.order), `${use.action} for ${titles[use.order][use.activity]}`, words.number(use.units[name])];
  const listed = holders.reduce((sum, use) => sum + use.units[name], 0);
  const named = new Set(waiting.map(use => use.order)).size;
  return h('section', {'aria-label': name},
    h('h2', null, words.sentence(name)),
    tiles([
      ['In use now', `${words.number(inUse)} of ${words.number(units)}`],
      ['Orders that wait', words.number(waitingOrders)],
      ['One more would save', words.money(oneMoreSaves, pool)],
    ]),
    h('p', {class: 'quiet'}, `That is what the open orders would save, until they end, if there were one more every ${pool.unit}. What that one costs you is not taken off.`),
    inUse > units && h('p', {class: 'fault'}, 'More is in use than there is. If that is right, change the units below.'),
    holders.length > 0 && [h('h3', null, 'Who has it'),
      table(['Order', 'For', '>Units', '>Worth to it', 'How'], holders.map(use => [...work(use), saving(use), BASES[use.basis]])),
      inUse > listed && h('p', {class: 'quiet'}, `Other orders have ${words.number(inUse - listed)} more.`)],
    waiting.length > 0 && [h('h3', null, 'Who waits'),
      table(['Order', 'For', '>Units', '>Worth to it'], waiting.map(use => [...work(use), saving(use)])),
      waitingOrders > named && h('p', {class: 'quiet'}, `And ${words.count(waitingOrders - named, 'more order')}.`)]);
}

// The form that changes a pool's units. `send` sends an event for the pool.
export function capacityForm(send) {
  const name = h('select', {name: 'capacity'});
  const units = h('input', {name: 'units', type: 'number', min: 0, max: 1e6, step: 1, required: true});
  const submit = event => {
    event.preventDefault();
    send({type: 'capacity', units: {[name.value]: units.valueAsNumber}}, () => units.value = '');
  };
  const element = h('section', {hidden: true}, h('h2', null, 'Change the capacity'),
    h('form', {class: 'panel', 'aria-label': 'Change the capacity', submit},
      h('div', {class: 'fields'}, field('Capacity', name), field('Units from now on', units)), h('button', {class: 'main'}, 'Change')));
  return {
    element,
    show(pool) {
      element.hidden = !pool.capacity || !may('report');
      offer(name, (pool.capacity ?? []).map(one => [one.name]));
    },
  };
}
