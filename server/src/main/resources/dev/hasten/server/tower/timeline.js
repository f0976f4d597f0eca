// An order over time: each activity's plan above what really happened, and the range in which the order should end.
import {h} from './dom.js';
import * as words from './words.js';

const LEGEND = [['plan', 'Plan'], ['actual', 'Actual'], ['range', '8 in 10 end here'], ['now', 'Now'], ['due', 'Due']];

// The forecasts of the end, as [title, range] pairs. There are two if the advice changes the forecast.
function endRanges({eta, etaAdvised = eta}) {
  if (!eta) return [];
  if (JSON.stringify(eta) === JSON.stringify(etaAdvised)) return [['Expected end', eta]];
  return [['End, as things stand', eta], ['End, with the advice', etaAdvised]];
}

export function timeline({rows, status, now}) {
  if (!rows.length) return null;
  const open = status.phase === 'open';
  const {due} = status;
  const ranges = endRanges(status);
  const byPlannedStart = [...rows].sort((one, other) => new Date(one.planStart) - new Date(other.planStart));
  const times = [
    ...rows.flatMap(row => [row.planStart, row.planEnd, row.start, row.end]), ...ranges.map(([, range]) => range.p90), due, open && now,
  ].filter(Boolean).map(time => +new Date(time));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const share = time => 99 * (new Date(time) - first) / Math.max(1, last - first);
  const bar = (look, from, to = from) => {
    const element = h('i', {class: look});
    Object.assign(element.style, {left: `${share(from)}%`, width: `${Math.max(0, share(to) - share(from))}%`});
    return element;
  };
  const day = time => words.inUnits(time, status);
  const line = (title, bars, text) => h('li', null, h('strong', null, title),
    h('span', {class: 'track', 'aria-hidden': true}, bars, open && bar('now', now), due && bar('due', due)), h('span', {class: 'quiet'}, text));
  const course = ({start, end, finished}) => {
    if (finished) return end ? `ended ${words.exactly(end, status)}` : 'taken as finished';
    return start ? `since ${day(start)}` : 'not begun';
  };
  return [
    h('h2', null, 'Timeline'),
    h('div', {class: 'panel timeline'},
      h('ul', null,
        byPlannedStart.map(row => line(row.title, [
          bar('plan', row.planStart, row.planEnd),
          row.start && (row.end || !row.finished) && bar('actual', row.start, row.end ?? now),
        ], `Planned until ${day(row.planEnd)}; ${course(row)}`)),
        ranges.map(([title, {p10, p50, p90}]) =>
          line(title, [bar('range', p10, p90), bar('median', p50)], p10 === p90 ? day(p50) : `${day(p50)}, within ${day(p10)} to ${day(p90)}`))),
      h('p', {class: 'legend quiet', 'aria-hidden': true}, LEGEND.map(([look, text]) => h('span', null, h('i', {class: look}), text)))),
  ];
}
