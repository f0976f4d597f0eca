// The newest rejected events, with their reasons.
import {chip, h, live, notice} from './dom.js';
import {ask} from './server.js';
import {sentence, stamp} from './words.js';

const source = origin => origin.startsWith('passed on by ') ? origin : `from ${origin}`;

const SHOWN = 200;

const item = ({code, reason, origin, order, text, time}) => h('li', null,
  h('div', {class: 'line'}, h('span', null, chip(code, 'alarm'), reason), stamp(time)),
  h('details', null,
    h('summary', {'data-key': `${time} ${origin}`}, order ? `${order}, ${source(origin)}` : sentence(source(origin))),
    h('pre', null, text)));

export function rejectedPage() {
  const list = live(all => all.length
    ? [
      h('ol', {class: 'panel log'}, all.map(item)),
      all.length === SHOWN && h('p', {class: 'quiet'}, `These are the newest ${SHOWN}. `, h('code', null, 'hasten watch --rejected'), ' prints all.'),
    ]
    : notice('Nothing was rejected', h('p', null, 'An event that cannot be read, or does not fit its model, is listed here.')));
  return {
    title: 'Rejected', tab: 'rejected',
    element: h('div', null,
      h('h1', null, 'Rejected events'),
      h('p', {class: 'quiet'}, 'Newest first. Once a cause is mended, ', h('code', null, 'hasten resend'), ' sends them again.'),
      list),
    load: () => ask('rejected', {limit: SHOWN}),
    show: list.show,
  };
}
