// The forms on an order's page: notes, reports, and What if. All of them make ordinary events.
import {handOver, NOBODY, snooze, snoozeHours} from './casework.js';
import {field, h, offer, table} from './dom.js';
import {may, myName, signed} from './login.js';
import {ask} from './server.js';
import * as words from './words.js';

// A wait passes by itself, so people seldom have anything to report of one.
const waitsLast = ({parts, waits}) => [...parts.filter(part => !waits.includes(part.id)), ...parts.filter(part => waits.includes(part.id))];

// What can be reported of an activity, as [event type, text] pairs.
function usualTypes(view, part) {
  if (view.hasStates) return [['observed', 'It is in this state']];
  return [
    part.length > 0 && ['progress', 'It has got this far'],
    ['completed', 'It is finished'],
    ['started', 'It has started'],
    view.status.pool == null && ['estimated', 'It is expected to end at'],
  ].filter(Boolean);
}

// The fields that describe an event: which activity, what happened to it, and how far it has got.
// `types(usual, part)` gives the choices of what happened, from the usual ones and the chosen activity.
function eventFields(types) {
  const control = name => h('select', {name, change: () => arrange()});
  const [order, activity, type, effort] = ['order', 'activity', 'type', 'effort'].map(control);
  const percent = h('input', {name: 'percent', type: 'number', min: 0, max: 100, step: 'any', required: true});
  const end = h('input', {name: 'end', type: 'datetime-local', required: true});
  const subject = field('Activity', activity);
  let view;
  const reveal = (one, shown) => {
    one.disabled = !shown;
    one.parentElement.hidden = !shown;
  };
  function arrange() {
    const pooled = view.status.pool != null;
    offer(order, Object.keys(view.members).map(name => [name]));
    const parts = pooled ? (view.members[order.value] ?? []).map(id => ({id, title: id, efforts: []})) : waitsLast(view);
    const firstOpen = Object.keys(view.status.state).find(id => !view.waits.includes(id) && parts.some(part => part.id === id));
    offer(activity, parts.map(part => [part.id, part.title]), activity.value || firstOpen);
    const part = parts.find(one => one.id === activity.value) ?? {efforts: []};
    offer(type, types(usualTypes(view, part), part));
    offer(effort, part.efforts.map(name => [name]));
    subject.firstChild.textContent = view.hasStates ? 'State' : 'Activity';
    reveal(order, pooled);
    reveal(percent, type.value === 'progress');
    reveal(end, type.value === 'estimated');
    reveal(effort, type.value === 'effort' || type.value === 'declined');
  }
  return {
    elements: [field('Order', order, 'wide'), subject, field('What happened', type), field('Percent done', percent), field('Effort', effort),
      field('Expected end', end, 'wide')],
    show(fresh) {
      view = fresh;
      arrange();
    },
    event: () => type.value && {
      type: type.value,
      [type.value === 'observed' ? 'state' : 'activity']: activity.value,
      ...!end.disabled && {end: new Date(end.value).toISOString()},
      ...Object.fromEntries([order, effort, percent].filter(one => !one.disabled).map(one => [one.name, one === percent ? one.valueAsNumber : one.value])),
    },
  };
}

// An element that shows the result of an action, or why it failed.
function answerPlace() {
  const element = h('div', {role: 'status', class: 'answer'});
  const run = async action => {
    element.replaceChildren(h('p', {class: 'quiet'}, 'Working…'));
    element.replaceChildren(await action().catch(error => h('p', {class: 'fault'}, error.message)));
    element.scrollIntoView({block: 'nearest'});
  };
  return {element, run};
}

// Sends an order's events, and says what came of that. `then` runs once one is sent.
export function sender(id, refresh) {
  const {element, run} = answerPlace();
  const send = (event, then) => run(async () => {
    await ask('events', {id}, [signed(event)]).finally(() => setTimeout(refresh, 500));
    then?.();
    const sent = h('p', null, '✓ Sent.');
    setTimeout(() => sent.remove(), 5000);
    return sent;
  });
  return {element, send};
}

function form(name, title, act, fields, ...below) {
  const submit = event => {
    event.preventDefault();
    act();
  };
  return h('section', null, h('h2', null, title),
    h('form', {class: 'panel', id: name, 'aria-label': title, submit}, h('div', {class: 'fields'}, fields), below));
}

export function caseForm(id, refresh) {
  const {element: answer, send} = sender(id, refresh);
  const text = h('input', {name: 'text', maxlength: 2000, required: true, autocomplete: 'off'});
  const hours = snoozeHours();
  let view;
  const give = owner => owner && send(handOver(view.status, owner));
  const button = (name, label, click) => h('button', {type: 'button', name, click}, label);
  const wake = button('wake', 'Wake', () => send(snooze(view.now, 0)));
  const element = form('case', 'Notes and owner', () => send({type: 'noted', text: text.value}, () => text.value = ''),
    field('Note', text, 'wide'),
    h('div', {class: 'buttons'},
      h('button', {class: 'main'}, 'Add the note'),
      button('take', 'Take', () => give(myName())),
      button('give', 'Give to…', () => give(prompt(`Who is to look after it? Write ${NOBODY} for nobody.`)?.trim())),
      h('span', null, button('snooze', 'Snooze', () => send(snooze(view.now, hours.value))), ' ', hours), wake),
    answer);
  return {
    element,
    show(fresh) {
      view = fresh;
      element.hidden = !may('report') || view.status.pool != null;
      wake.hidden = !view.status.snoozeUntil;
    },
  };
}

const effortChoices = part => part.efforts.length ? [['effort', 'An effort or upgrade was applied'], ['declined', 'An effort or upgrade is not to be had']] : [];

export function reportForm(id, refresh) {
  const fields = eventFields((usual, part) => [...usual, ...effortChoices(part)]);
  const {element: answer, send} = sender(id, refresh);
  const hint = h('p', {class: 'quiet'}, 'This order has an estimate, which a percentage does not replace. To move its forecast, choose “It is expected to end at”.');
  const element = form('report', 'Report', () => send(fields.event()), fields.elements, hint, h('button', {class: 'main'}, 'Send'), answer);
  element.hidden = !may('report');
  return {
    element,
    show(view) {
      const isOpenEstimate = (fact, place) =>
        fact.type === 'estimated' && !view.retracted.includes(place) && (!fact.activity || fact.activity in view.status.state);
      hint.hidden = !view.parts.some(part => part.length > 0) || !view.events.some(isOpenEstimate);
      fields.show(view);
    },
  };
}

export function whatIfForm(id, title) {
  const fields = eventFields((usual, part) => [['', 'No change'], ...usual, ...effortChoices(part)]);
  const due = h('input', {name: 'due', type: 'datetime-local'});
  const dueField = field('Due', due, 'wide');
  let now;
  let shownDue = '';
  const tryOut = async () => {
    const events = [due.value && due.value !== shownDue && {type: 'changed', due: new Date(due.value).toISOString()}, fields.event()];
    return comparison(now, await ask('what-if', {id}, events.filter(Boolean)), title);
  };
  const answer = answerPlace();
  const element = form('what-if', 'What if', () => answer.run(tryOut), [dueField, fields.elements], h('button', null, 'See the advice'), answer.element);
  return {
    element,
    show(view) {
      const stale = element.querySelector('.verdict');
      if (stale && JSON.stringify(view.status) !== JSON.stringify(now.status)) {
        stale.textContent = 'The order has changed since. Ask again for fresh figures.';
        stale.classList.add('fault');
      }
      now = view;
      element.hidden = view.status.phase !== 'open';
      dueField.hidden = !view.status.due;
      if (view.status.due && due.value === shownDue && document.activeElement !== due) {
        const time = new Date(view.status.due);
        due.value = shownDue = new Date(time - 60_000 * time.getTimezoneOffset()).toISOString().slice(0, 16);
      }
      fields.show(view);
    },
  };
}

function comparison(now, then, title) {
  const withUnit = status => ({...status, unit: now.unit});
  const advice = ({status, asks}) => {
    if (status.phase !== 'open') return words.ending(status);
    return words.commands([...status.proposals ?? [], ...words.besideProposals({...status, asks})], title, withUnit(status)) || 'Carry on';
  };
  const before = new Map(words.figures(withUnit(now.status)));
  return h('div', null,
    table(['Figure', 'Now', 'What if'], [
      ['Advice', advice(now), h('strong', null, advice(then))],
      ...words.figures(withUnit(then.status)).map(([label, value]) => [label, before.get(label), value]),
    ]),
    h('p', {class: 'quiet verdict'}, 'Nothing was sent: the order is as it was.'));
}
