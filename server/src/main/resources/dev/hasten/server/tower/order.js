// An order's page: the advice and why, its pictures, and how it came to this.
import {capacityForm, place, poolPanel} from './capacity.js';
import {approveButton, declineButton, doneButton} from './casework.js';
import {chip, h, href, live, pictures, table, tiles} from './dom.js';
import {caseForm, reportForm, sender, whatIfForm} from './forms.js';
import {decisions, events} from './history.js';
import {ask, ZONE} from './server.js';
import {timeline} from './timeline.js';
import * as words from './words.js';

// How many of the newest decisions are listed at first, drawn in the chart, and listed on request.
const SHOWN = 12;
const CHARTED = 100;
const DECISIONS = 1000;

// An order with more labels than this has them folded away.
const MOST_LABELS = 8;

// The flags which mean that reports are missing.
const DOUBTS = ['silent', 'unsure', 'unconfirmed'];
const UPTAKES = {
  none: 'It needed no advice.', followed: 'The advice was followed.', assumed: 'The advice was commanded, and never confirmed.',
  partly: 'The advice was followed in part.', ignored: 'The advice was not followed.',
};

export function orderPage(address, refresh) {
  const id = address.get('id') ?? '';
  let parts = new Map();
  let waits = [];
  let most = SHOWN;
  const title = activity => parts.get(activity)?.title ?? activity;
  const activities = {
    title,
    isWait: activity => waits.includes(activity),
    isUsual: ({activity, action}) => parts.get(activity)?.efforts[0] === action,
  };
  const answers = sender(id, refresh);
  const forms = [caseForm(id, refresh), reportForm(id, refresh), whatIfForm(id, title)];
  const more = () => {
    most = DECISIONS;
    refresh();
  };
  const capacityControls = capacityForm(answers.send);
  const head = live(view => {
    if (view.status.capacity) return poolPanel(view.status, view.useTitles);
    return [heading(view), view.status.phase === 'open' ? advice(view, title, answers.send) : ending(view.status)];
  });
  const figuresPart = live(status => status.phase === 'open' && figures(status));
  const timelinePart = live(timeline);
  const picturesPart = live(pictures);
  const bookingsPart = live(starts => bookings(starts, title));
  const chartPart = live(riskChart);
  const decisionsPart = live(view => decisions(view, activities, more));
  const eventsPart = live(view => events(view, title, answers.send));
  const own = h('div', null, figuresPart, timelinePart, picturesPart, h('div', {class: 'columns'},
    h('div', null, eventsPart, bookingsPart, chartPart, decisionsPart), h('div', null, forms.map(form => form.element))));
  return {
    title: id, tab: 'work',
    element: h('div', {hidden: true}, head, capacityControls.element, answers.element, own),
    load: () => ask('order', {id, limit: Math.max(CHARTED, most), zone: ZONE}),
    show(view) {
      parts = new Map(view.parts.map(part => [part.id, part]));
      waits = view.waits;
      const {asks, why, kind, unit, now, useTitles} = view;
      const status = {...view.status, unit};
      head.show({status, asks, why, kind, useTitles, withEfforts: view.parts.filter(part => part.efforts.length).map(part => part.id)});
      capacityControls.show(status);
      own.hidden = Boolean(status.capacity);
      if (own.hidden) return;
      figuresPart.show(status);
      timelinePart.show({rows: view.timeline, status, now});
      picturesPart.show(view.html);
      bookingsPart.show(Object.entries(status.baseline ?? {}).filter(([activity]) => !activities.isWait(activity)));
      chartPart.show([view.status, ...view.decisions].filter(one => one.figures.lateChance != null).map(({time, figures}) => ({time, figures})));
      decisionsPart.show({decisions: view.decisions, events: view.events, most, unit});
      eventsPart.show({events: view.events, retracted: view.retracted, decisions: view.decisions});
      forms.forEach(form => form.show(view));
    },
  };
}

function heading({status, kind}) {
  // A schedule's data date is a label too, but the history says it in words.
  const labels = Object.entries(status.labels).filter(([name]) => name !== 'dataDate').map(([name, value]) => chip(`${name}: ${value}`));
  const folded = labels.length > MOST_LABELS;
  return [
    h('h1', null, status.order),
    h('p', {class: 'quiet heading'},
      h('a', {href: href('model', {policy: status.policy}), title: `${kind}, ${status.method}`}, status.model),
      ' · opened ', words.stamp(status.opened), ' · as of ', words.stamp(status.time), status.owner && ` · with ${status.owner}`,
      status.snoozeUntil && ` · snoozed until ${words.when(status.snoozeUntil)}`, ' ',
      words.countsOnPurchase(status) ? chip('waits for a purchase', 'wait') : words.standing(status.standing),
      !folded && labels),
    folded && h('details', {class: 'quiet heading'}, h('summary', {'data-key': 'labels'}, words.count(labels.length, 'label')), labels),
  ];
}

function ending(status) {
  const {advice: uptake, spend, estimatedSaving: saving} = status.outcome ?? {};
  return h('section', {class: 'panel advice-now'}, h('ul', null, h('li', null, words.ending(status))),
    h('p', {class: 'quiet'}, 'Ended ', words.stamp(status.ended), status.due && [', and was due ', words.stamp(status.due)]),
    uptake && h('p', null, UPTAKES[uptake], spend > 0 && ` Speeding it up cost ${words.money(spend, status)}.`,
      saving != null && ` Against going on as usual, the estimated ${saving < 0 ? 'loss' : 'saving'} is ${words.money(Math.abs(saving), status)}.`));
}

function advice({status, asks, why, withEfforts}, title, send) {
  const {proposals = [], offers = []} = status;
  const item = (one, ...beside) => h('li', null, h('span', null, words.sentence(words.command(one, title, status))), beside);
  const besideAsk = ask => {
    if (ask.action === 'chase') return chip(`! ${status.flags[ask.activity]}`, 'alarm');
    return withEfforts.includes(ask.activity) && [doneButton(status, ask, title, send), declineButton(status, ask, title, send)];
  };
  const items = [
    ...proposals.map(one => item(one, chip('awaits approval', 'wait'), approveButton(status, one, title, send), declineButton(status, one, title, send))),
    ...words.besideProposals({...status, asks}).map(ask => item(ask, besideAsk(ask))),
  ];
  const isAdvised = offer => [...proposals, ...asks].some(one => one.activity === offer.activity && one.action === offer.upgrade);
  const offerText = offer => offer.bought || offer.purchase
    ? `Bought for ${title(offer.activity)}: ${offer.upgrade}.`
    : [`On offer for ${title(offer.activity)}: ${offer.upgrade}, for ${words.money(offer.fee, status)}`, offer.buyBy && [', until ', words.stamp(offer.buyBy)], '.'];
  return h('section', {class: `panel advice-now ${asks.some(one => one.action === 'chase') ? 'flagged' : ''}`, 'aria-label': 'Advice'},
    h('ul', null, items.length ? items : h('li', null, `Carry on: ${idle(status)}`)),
    why && h('p', {class: 'why'}, why),
    place(status),
    offers.filter(offer => !isAdvised(offer)).map(offer => h('p', {class: 'quiet'}, offerText(offer))),
    status.unknown && h('p', {class: 'quiet'}, `Some figures are left out. ${status.unknown}`),
    Object.values(status.flags).some(flag => DOUBTS.includes(flag)) && h('p', {class: 'quiet'}, 'Reports are missing, so these figures may be too hopeful.'));
}

// Why there is nothing to do.
function idle({sharing, standing}) {
  if (sharing?.waitsFor.length) return 'it has to wait its turn';
  return ['at-risk', 'late'].includes(standing) ? 'nothing would pay now' : 'nothing needs doing now';
}

const figures = status => tiles([
  ...words.figures(status),
  status.due && [`Due ${words.fromNow(status.due, status)}`, words.dueStamp(status)],
]);

function bookings(unsorted, title) {
  const starts = [...unsorted].sort(([, one], [, other]) => new Date(one) - new Date(other));
  return starts.length > 0 && [
    h('h2', null, 'Start dates'),
    table(['Activity', 'Start'], starts.map(([activity, time]) => [title(activity), words.stamp(time)])),
  ];
}

function riskChart(points) {
  const line = name => points.map(({time, figures}) => [time, Math.round(100 * (figures[name] ?? figures.lateChance))]).reverse();
  const series = {'With the advice': line('lateChance'), 'Without it': line('unaidedLateChance')};
  const chart = JSON.stringify({type: 'time', yLabel: 'Late chance, %', series});
  return points.length > 0 && [
    h('h2', null, 'Late chance over time'),
    h('div', {class: 'chart', role: 'img', 'aria-label': 'The late chance at each of the decisions below', 'data-chart': chart}),
  ];
}
