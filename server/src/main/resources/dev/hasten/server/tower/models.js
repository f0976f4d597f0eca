// The active models, and a policy's page.
import {h, href, live, notice, pictures, table} from './dom.js';
import {ask} from './server.js';

export function modelsPage() {
  const list = live(models => models.length
    ? table(['Model', 'Policy', 'Orders'], models.map(({model, policy}) => [
      h('a', {href: href('model', {policy})}, h('strong', null, model)),
      h('code', null, policy),
      h('a', {href: href('work', {model, view: 'all'})}, 'Show open orders'),
    ]))
    : notice('No model is published', h('p', null, 'Orders need a model. Publish a model file, or a folder of them:'), h('pre', null, 'hasten publish MODELS')));
  return {
    title: 'Models', tab: 'models',
    element: h('div', null, h('h1', null, 'Models'), h('p', {class: 'quiet'}, 'Each with the policy that its new orders get.'), list),
    load: () => ask('models'),
    show: list.show,
  };
}

export function modelPage(address) {
  const page = live(model => [
    h('h1', null, model.name),
    h('p', {class: 'quiet'},
      `${model.kind} · method: ${model.method} · periods of ${model.period} · policy `, h('code', null, model.policy), ' · ',
      h('a', {href: href('work', {model: model.name, view: 'all'})}, 'open orders')),
    pictures(model.html),
  ]);
  page.append(h('p', {class: 'quiet'}, 'Working the page out…'));
  return {
    title: 'Model', tab: 'models', still: true, element: page,
    load: () => ask('model', {policy: address.get('policy') ?? ''}, undefined, 600_000),
    show: page.show,
  };
}
