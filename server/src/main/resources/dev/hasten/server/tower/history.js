// How an order came to where it is: its decisions with their causes, and who reported or did what.
import {chip, h, table} from './dom.js';
import {may} from './login.js';
import * as words from './words.js';

// Ids count within an order, so in a pool the cause is the nearest in time of those that have the id.
function cause(decision, known, title) {
  if (decision.cause === 'review') return 'At a review';
  if (decision.cause === 'capacity') return 'After: shared capacity was handed out anew';
  const apart = fact => Math.abs(new Date(fact.time) - new Date(decision.time));
  const [fact] = known.filter(one => one.id === decision.cause).sort((one, other) => apart(one) - apart(other));
  if (!fact) return `After: event ${decision.cause}`;
  return `After: ${words.event(fact, title, known)}${fact.by ? `, by ${fact.by}` : ''}`;
}

function gist(decision, title) {
  if (decision.phase !== 'open') return words.ending(decision);
  const proposed = (decision.proposals ?? []).map(one => words.command(one, title, decision));
  return [words.commands(decision.commands, title, decision), proposed.length && `Proposed: ${proposed.join(', ')}`].filter(Boolean).join('. ') || 'Carry on';
}

export function decisions({decisions: all, events: known, most}, title, more) {
  const item = decision => h('li', null,
    h('div', {class: 'line'}, h('strong', null, gist(decision, title)), words.stamp(decision.time)),
    h('div', {class: 'quiet'}, [
      cause(decision, known, title),
      decision.phase === 'open' && decision.standing !== 'on-track' && decision.standing?.replace('-', ' '),
      decision.phase === 'open' && decision.figures.lateChance != null && `late chance ${words.lateChance(decision.figures)}`,
      decision.figures.saving >= words.LEAST_MONEY && `saves ${words.money(decision.figures.saving, decision)}`,
      decision.figures.saving <= -words.LEAST_MONEY && `loses ${words.money(-decision.figures.saving, decision)}`,
    ].filter(Boolean).join(' · ')),
    decision.alternatives.length > 0 && h('details', {open: decision === all[0]},
      h('summary', {'data-key': decision.id}, words.count(decision.alternatives.length, 'alternative')),
      table(['Instead', '>Extra cost'], decision.alternatives.map(other => [words.plan(other.plan, title), words.money(other.extraCost, decision)]))));
  return [
    h('h2', null, 'Decisions'),
    h('ol', {class: 'panel log decisions'}, all.slice(0, most).map(item)),
    all.length > most && h('p', null, h('button', {click: more}, 'Show older decisions')),
  ];
}

const MINUTE = 60000;

// An approval that names a lapsed proposal is kept, but no decision takes its action into the plan.
function hadNoEffect(fact, made) {
  const after = decision => new Date(decision.time) - new Date(fact.time);
  const answers = decision => (decision.cause === fact.id || Math.abs(after(decision)) <= MINUTE) && decision.plan?.[fact.activity] === fact.effort;
  return fact.type === 'approved' && made.some(decision => after(decision) < 0) && !made.some(answers);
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
