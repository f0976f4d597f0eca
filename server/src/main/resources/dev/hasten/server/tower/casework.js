// The buttons with which people act on an order, and the events that they send.
// `order` is a status record, or a line of the work list.
import {h} from './dom.js';
import {may, myName} from './login.js';
import * as words from './words.js';

const HOUR_MILLIS = 3_600_000;
export const NOBODY = '-';
const SNOOZES = [[4, '4 hours'], [24, 'a day'], [72, '3 days'], [168, 'a week']];

export const snoozeHours = () => h('select', {name: 'hours', 'aria-label': 'How long to snooze'},
  SNOOZES.map(([value, span]) => h('option', {value, selected: value === 24}, `for ${span}`)));

// The event names its proposal, so that it cannot approve a newer one that this page never showed.
export const approval = ({activity, action, proposal}) => ({type: 'approved', activity, effort: action, proposal});

// The event names the owner that the page showed, so that it is refused if someone else has taken the order meanwhile.
export const handOver = (order, owner) => ({type: 'noted', owner, seenOwner: order.owner ?? ''});

export const snooze = (now, hours) => ({type: 'noted', snoozeUntil: new Date(+new Date(now) + hours * HOUR_MILLIS).toISOString()});

export const done = ({activity, action}) => ({type: 'effort', activity, effort: action});

const button = (order, name, about, click, look = '') =>
  h('button', {class: `small ${look}`, 'data-key': `${name} ${order.order} ${about}`, 'aria-label': `${name}: ${about}`, click}, name);

export function approveButton(order, proposal, title, send) {
  const text = words.command(proposal, title, order);
  return may('approve') &&
    button(order, 'Approve', text, () => confirm(`Approve for ${order.order}: ${text}?`) && send(approval(proposal)), 'main');
}

export function declineButton(order, advice, title, send) {
  const text = words.command(advice, title, order);
  const decline = () => confirm(`Decline “${text}”? ${order.order} will be planned without it from now on.`) &&
    send({type: 'declined', activity: advice.activity, effort: advice.action});
  return may('report') && button(order, 'Decline', text, decline);
}

export const doneButton = (order, advice, title, send) =>
  may('report') && button(order, 'Mark done', words.command(advice, title, order), () => send(done(advice)));

export const takeButton = (order, send) => may('report') && button(order, 'Take', order.order, () => {
  const name = myName();
  if (name) send(handOver(order, name));
});
