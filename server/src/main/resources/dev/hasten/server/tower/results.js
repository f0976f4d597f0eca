// What came of finished orders, over the time, model and label that the address names.
import {field, h, href, live, notice, offer, pictures} from './dom.js';
import {ask} from './server.js';

// Midnight in the browser's zone, `days` days after a date. An empty text if there is no date.
function midnight(date, days) {
  const time = new Date(`${date}T00:00`);
  time.setDate(time.getDate() + days);
  return Number.isNaN(+time) ? '' : time.toISOString();
}

export function resultsPage(address, refresh) {
  const query = Object.fromEntries(['from', 'to', 'model', 'label'].map(name => [name, address.get(name) ?? '']));
  const change = ({target}) => {
    query[target.name] = target.value;
    history.replaceState(null, '', href('results', query));
    refresh();
  };
  const [from, to] = ['from', 'to'].map(name => h('input', {type: 'date', name, value: query[name], max: '9999-12-30', change}));
  const [model, label] = ['model', 'label'].map(name => h('select', {name, change}));
  const figures = live(({orders, html}) => orders ? pictures(html) : notice('No results to show', h('p', null,
    query.to && query.from > query.to ? 'The first day is after the last.' : 'An order counts here once it has finished, or has passed its due time.')));
  const choose = (select, values) =>
    offer(select, [['', 'All'], ...[...new Set([...values, query[select.name]])].filter(Boolean).map(value => [value])], query[select.name]);
  return {
    title: 'Results', tab: 'results', pause: 10_000,
    element: h('div', null,
      h('h1', null, 'Results'),
      h('p', {class: 'quiet'}, 'Orders count on the day that they finished. Those that are past due and still open count as late, on their due day.'),
      h('div', {class: 'filters even', role: 'search'}, field('From', from), field('To', to), field('Model', model), field('Label', label)),
      figures),
    load: async () => query.to && query.from > query.to ? {orders: 0, models: [], labels: []}
      : ask('results', {...query, from: midnight(query.from, 0), to: midnight(query.to, 1)}),
    show({models, labels, ...results}) {
      figures.show({...results, query});
      choose(model, models);
      choose(label, labels);
    },
  };
}
