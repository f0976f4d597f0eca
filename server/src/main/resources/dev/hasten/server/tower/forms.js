// What a dispatcher says of an order: for real, or only to see the advice. Both forms make ordinary events.
import {field, h, offer, table} from './dom.js';
import {ask} from './server.js';
import * as words from './words.js';

// The fields that say which piece of work it is, what became of it, and how far. `types` gives the choices for a part.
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
    const parts = pooled ? (view.members[order.value] ?? []).map(id => ({id, title: id, efforts: []})) : view.parts;
    const open = Object.keys(view.status.state).find(id => parts.some(part => part.id === id));
    offer(activity, parts.map(part => [part.id, part.title]), activity.value || open);
    const part = parts.find(one => one.id === activity.value) ?? {efforts: []};
    offer(type, types(view.hasStates ? [['observed', 'It is in this state']] : [
      part.length > 0 && ['progress', 'It has got this far'],
      ['completed', 'It is finished'],
      ['started', 'It has started'],
      !pooled && ['estimated', 'It is expected to end at'],
    ].filter(Boolean), part));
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

// A form whose button runs `act`, and shows what that gives or why it failed.
function form(name, title, fields, button, act) {
  const answer = h('div', {role: 'status'});
  const run = async action => {
    answer.replaceChildren(h('p', {class: 'quiet'}, 'Working…'));
    answer.replaceChildren(await action().catch(error => h('p', {class: 'fault'}, error.message)));
    answer.scrollIntoView({block: 'nearest'});
  };
  const submit = event => {
    event.preventDefault();
    run(act);
  };
  const element = h('section', null, h('h2', null, title),
    h('form', {class: 'panel', id: name, 'aria-label': title, submit}, h('div', {class: 'fields'}, fields), button, answer));
  return {element, run};
}

const effortChoices = part => part.efforts.length ? [['effort', 'An effort or upgrade was applied'], ['declined', 'An effort or upgrade is not to be had']] : [];

export function reportForm(id, refresh) {
  const fields = eventFields((usual, part) => [...usual, ...effortChoices(part)]);
  const send = async event => {
    await ask('events', {id}, [event]);
    setTimeout(refresh, 500);
    const sent = h('p', null, '✓ Sent.');
    setTimeout(() => sent.remove(), 5000);
    return sent;
  };
  const {element, run} = form('report', 'Report', fields.elements, h('button', {class: 'main'}, 'Send'), () => send(fields.event()));
  return {element, show: fields.show, send: event => run(() => send(event))};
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
  const {element} = form('what-if', 'What if', [dueField, fields.elements], h('button', null, 'See the advice'), tryOut);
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
  const advice = ({status, asks}) => status.phase !== 'open' ? words.ending(status)
    : words.commands(asks, title) || 'Carry on';
  const before = new Map(words.figures(now.status));
  return h('div', null,
    table(['', 'Now', 'What if'], [
      ['Advice', advice(now), h('strong', null, advice(then))],
      ...words.figures(then.status).map(([label, value]) => [label, before.get(label), value]),
    ]),
    h('p', {class: 'quiet verdict'}, 'Nothing was sent: the order is as it was.'));
}
