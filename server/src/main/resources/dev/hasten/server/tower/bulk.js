// The bar that acts on all the ticked lines of the work list, and says what came of any action on the list.
import {approval, done, handOver, NOBODY, snooze, snoozeHours} from './casework.js';
import {h} from './dom.js';
import {may, myName, signed} from './login.js';
import {ask} from './server.js';
import * as words from './words.js';

// `ticked()` gives the ticked lines, and `now()` the list's current time. `after()` runs once something was sent.
export function bulkBar(ticked, now, after) {
  const answer = h('div', {role: 'status', class: 'answer'});
  const count = h('strong');

  async function send(events) {
    answer.replaceChildren(h('p', {class: 'quiet'}, events.length ? 'Sending…' : 'None of the ticked orders has anything of that kind.'));
    if (!events.length) return;
    try {
      const {sent, refused} = await ask('many', {}, events.map(signed));
      const success = h('p', null, `✓ Sent ${words.count(sent, 'event')}.`);
      setTimeout(() => success.remove(), 5000);
      answer.replaceChildren(...sent > 0 ? [success] : [],
        ...Object.entries(refused).map(([order, why]) => h('p', {class: 'fault'}, `${order}: ${why}`)));
      after();
    } catch (error) {
      answer.replaceChildren(h('p', {class: 'fault'}, error.message));
    }
  }

  // The events that `make` gives for each ticked order. It may give one event or a list.
  const each = make => ticked().filter(line => !line.pool).flatMap(line => [make(line)].flat().map(event => ({...event, order: line.order})));
  const give = owner => owner && send(each(line => handOver(line, owner)));

  function approve() {
    const sums = {};
    for (const {proposals, currency = ''} of ticked()) proposals.forEach(({cost}) => sums[currency] = (sums[currency] ?? 0) + cost);
    const events = each(line => line.proposals.map(approval));
    const question = `Approve ${words.count(events.length, 'proposal')}, for ${words.amounts(sums)}? An effort costs that again in each period.`;
    if (!events.length || confirm(question)) send(events);
  }

  function note() {
    const text = prompt(`A note for ${words.count(ticked().length, 'order')}:`)?.trim();
    if (text) send(each(() => ({type: 'noted', text})));
  }

  const hours = snoozeHours();
  const button = (text, click, look) => h('button', {class: look, click}, text);
  const bar = h('div', {class: 'panel bulk', role: 'group', 'aria-label': 'For the ticked orders', hidden: true}, count,
    may('approve') && button('Approve', approve, 'main'),
    button('Mark done', () => send(each(line => line.hasEfforts ? line.asks.filter(one => one.action !== 'chase').map(done) : []))),
    button('Take', () => give(myName())),
    button('Give to…', () => give(prompt(`Who is to look after them? Write ${NOBODY} for nobody.`)?.trim())),
    button('Add a note…', note),
    h('span', null, button('Snooze', () => send(each(() => snooze(now(), hours.value)))), ' ', hours),
    button('Wake', () => send(each(line => line.snoozeUntil ? snooze(now(), 0) : []))));
  return {
    element: h('div', {class: 'actions'}, answer, bar),
    send,
    show() {
      bar.hidden = ticked().length === 0;
      count.textContent = `${words.count(ticked().length, 'order')} ticked`;
    },
  };
}
