// How an order came to where it is: its decisions with their causes, and who reported or did what.
import {chip, h, table} from './dom.js';
import {may} from './login.js';
import * as words from './words.js';

const MINUTE_MILLIS = 60_000;

// An event's id is only unique within its order. So in a pool, the cause is the event with that id that is nearest in time.
function cause(decision, known, title) {
  if (decision.cause === 'review') return 'At a review';
  if (decision.cause === 'capacity') return 'After: shared capacity was handed out anew';
  const apart = fact => Math.abs(new Date(fact.time) - new Date(decision.time));
  const [fact] = known.filter(one => one.id === decision.cause).sort((one, other) => apart(one) - apart(other));
  if (!fact) return `After: event ${decision.cause}`;
  return `After: ${words.event(fact, title, known)}${fact.by ? `, by ${fact.by}` : ''}`;
}

// `activities` is {title, isWait, isUsual}, as order.js makes it. `older` holds the earlier decisions, newest first.
function whatWasDecided(decision, older, activities) {
  if (decision.phase !== 'open') return words.ending(decision);
  const {title, isWait, isUsual} = activities;
  const earlier = older.flatMap(one => one.commands).filter(one => one.action !== 'chase');
  const inWords = command => {
    if (!isUsual(command)) return command;
    const before = earlier.find(one => one.activity === command.activity);
    return {...command, action: before && !isUsual(before) ? `back to ${command.action}` : 'carry on'};
  };
  const commanded = words.commands(decision.commands.filter(one => !isWait(one.activity)).map(inWords), title, decision);
  const proposed = (decision.proposals ?? []).map(one => words.command(one, title, decision));
  return [commanded, proposed.length && `Proposed: ${proposed.join(', ')}`].filter(Boolean).join('. ') || unchanged(decision, title);
}

// A decision that commands nothing leaves the earlier advice in force, which may be to hurry.
function unchanged({unusualEfforts}, title) {
  const efforts = Object.entries(unusualEfforts).map(([activity, action]) => ({activity, action}));
  return efforts.length ? `As before: ${efforts.map(one => words.command(one, title)).join(', ')}` : 'Carry on';
}

// An alternative plan, by what it does other than the usual.
function alternative(plan, {title, isWait, isUsual}) {
  const work = Object.entries(plan).map(([activity, action]) => ({activity, action})).filter(one => !isWait(one.activity));
  if (!work.length) return 'Wait';
  return words.commands(work.filter(one => !isUsual(one)), title) || 'The usual effort everywhere';
}

function circumstances(decision, known, title) {
  const {phase, standing, figures} = decision;
  return [
    cause(decision, known, title),
    phase === 'open' && standing !== 'on-track' && standing?.replace('-', ' '),
    phase === 'open' && figures.lateChance != null && `late chance ${words.lateChance(figures)}`,
    figures.saving >= words.LEAST_MONEY && `saves ${words.money(figures.saving, decision)}`,
    figures.saving <= -words.LEAST_MONEY && `loses ${words.money(-figures.saving, decision)}`,
  ].filter(Boolean).join(' · ');
}

// The newest `most` decisions. `more` runs when someone asks for older ones.
export function decisions({decisions: all, events: known, most, unit}, activities, more) {
  const item = (decision, place) => h('li', null,
    h('div', {class: 'line'}, h('strong', null, whatWasDecided({...decision, unit}, all.slice(place + 1), activities)), words.stamp(decision.time)),
    h('div', {class: 'quiet'}, circumstances(decision, known, activities.title)),
    decision.alternatives.length > 0 && h('details', {open: place === 0},
      h('summary', {'data-key': decision.id}, words.count(decision.alternatives.length, 'alternative')),
      table(['Instead', '>Extra cost'],
        decision.alternatives.map(other => [alternative(other.plan, activities), words.money(other.extraCost, decision)]))));
  return [
    h('h2', null, 'Decisions'),
    h('ol', {class: 'panel log decisions'}, all.slice(0, most).map(item)),
    all.length > most && h('p', null, h('button', {click: more}, 'Show older decisions')),
  ];
}

// Whether an event approved a proposal that had lapsed, so that no decision commanded its action.
// That can only be told if the decisions that are loaded reach back to before the event.
function hadNoEffect(fact, made) {
  if (fact.type !== 'approved') return false;
  const millisAfter = decision => new Date(decision.time) - new Date(fact.time);
  const followsIt = decision => decision.cause === fact.id || Math.abs(millisAfter(decision)) <= MINUTE_MILLIS;
  const commandsIt = decision => decision.commands.some(one => one.activity === fact.activity && one.action === fact.effort);
  return made.some(decision => millisAfter(decision) < 0) && !made.some(decision => followsIt(decision) && commandsIt(decision));
}

export function events({events: all, retracted, decisions: made}, title, send) {
  const item = (fact, place) => {
    const text = words.sentence(words.event(fact, title, all));
    const effect = fact.type === 'opened' ? 'The order is withdrawn until it is opened again.' : 'It will count as never sent.';
    const retract = () => confirm(`Retract “${text}”? ${effect}`) && send({type: 'retracted', order: fact.order, retracts: fact.id});
    return h('li', null, h('div', {class: 'line'},
      words.stamp(fact.time),
      h('span', null, h(retracted.includes(place) ? 's' : 'span', {title: `Event ${fact.id}`}, text), fact.by && h('span', {class: 'quiet'}, ` · ${fact.by}`),
        hadNoEffect(fact, made) && h('span', {class: 'quiet'}, ' · commanded nothing')),
      retracted.includes(place) ? chip('retracted') : may('report') &&
        h('button', {class: 'small', 'data-key': `${fact.order} ${fact.id}`, 'aria-label': `Retract: ${text}`, click: retract}, 'Retract')));
  };
  return [
    h('h2', null, 'History'),
    h('ol', {class: 'panel log events', tabindex: 0, 'aria-label': 'Events'}, all.length ? all.map(item) : h('li', {class: 'quiet'}, 'None to show yet.')),
  ];
}
