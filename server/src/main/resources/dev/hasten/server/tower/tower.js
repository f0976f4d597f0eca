// The frame of the page. It asks for the token, shows the view that the address names, reloads that view's data, and
// says when the connection is lost.
//
// A view is {title, tab, element, load, show}: `load()` fetches its data, and `show(data)` draws it. A view with
// `still: true` is loaded only once. One with `pause` is reloaded after that many milliseconds.
import {field, h, wholeNotice} from './dom.js';
import {askName, isNamed, knownName, useLogin} from './login.js';
import {modelPage, modelsPage} from './models.js';
import {orderPage} from './order.js';
import {rejectedPage} from './rejected.js';
import {resultsPage} from './results.js';
import {ask, useToken} from './server.js';
import {count} from './words.js';
import {workList} from './work.js';

const VIEWS = new Map(Object.entries({work: workList, order: orderPage, results: resultsPage, models: modelsPage, model: modelPage, rejected: rejectedPage}));
const PAUSE_MILLIS = 1500;
const PULSE_PATIENCE_MILLIS = 6000;

const main = document.querySelector('main');
const banner = document.querySelector('#banner');
const pulse = document.querySelector('#pulse');
const shadowMode = document.querySelector('#shadow');
const fault = h('div');
let view = null;
// Counts the loads, so that the answer to an overtaken one can be ignored.
let turn = 0;
let timer;

function put(...elements) {
  dropCharts(main);
  main.replaceChildren(...elements);
}

function open() {
  const [, name, query] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  view = (VIEWS.get(name) ?? workList)(new URLSearchParams(query), refresh);
  document.title = `${view.title} · Hasten`;
  document.querySelectorAll('header nav a').forEach(tab => tab.ariaCurrent = tab.hash === `#${view.tab}` ? 'page' : null);
  fault.replaceChildren(view.element.hidden ? h('p', {class: 'quiet'}, 'Loading…') : '');
  put(fault, view.element);
  main.focus({preventScroll: true});
  scrollTo(0, 0);
  refresh();
}

async function refresh() {
  const mine = ++turn;
  clearTimeout(timer);
  try {
    const data = document.hidden && view.loaded ? null : await view.load();
    if (mine !== turn) return;
    fault.replaceChildren();
    view.element.hidden = false;
    if (data) view.show(data);
    view.loaded = true;
    if (view.still) return;
  } catch (error) {
    if (error.status === undefined) reportError(error);
    if (mine !== turn) return;
    if (error.status === 401) return askForToken(true);
    if ([400, 403, 404, 500, undefined].includes(error.status)) {
      view.element.hidden = true;
      fault.replaceChildren(wholeNotice('This cannot be shown', h('p', null, error.message), h('a', {href: '#work'}, 'Back to the work list')));
    }
  }
  timer = setTimeout(refresh, view.pause ?? PAUSE_MILLIS);
}

// Returns {trouble, backlog}: why the page may be out of date, and how many events the controller is behind.
async function connection() {
  const stale = ' What you see may be out of date. Trying again.';
  try {
    const {kafka, trouble, backlog, shadow} = await ask('pulse', {}, undefined, PULSE_PATIENCE_MILLIS);
    shadowMode.hidden = !shadow;
    if (!kafka) return {trouble: `The controller has lost its connection to Kafka.${stale}`};
    return {trouble: trouble && trouble + stale, backlog};
  } catch (error) {
    if (error.status === 401) return {};
    return {trouble: error.status ? error.message : `The connection to the controller is lost.${stale}`};
  }
}

// The text at the top right, and its look.
function pulseOf(trouble, backlog) {
  if (trouble) return ['✕ Not live', 'lost'];
  return backlog ? [`◐ Catching up: about ${count(backlog, 'event')} to go`, 'behind'] : ['● Live', ''];
}

async function watchConnection() {
  const {trouble = '', backlog} = view ? await connection() : {};
  const [state, look] = pulseOf(trouble, backlog);
  if (banner.textContent !== trouble) banner.textContent = trouble;
  pulse.textContent = view ? state : '';
  pulse.className = look;
  setTimeout(watchConnection, PAUSE_MILLIS);
}

function askForToken(refused) {
  view = null;
  const token = h('input', {type: 'password', name: 'token', required: true, pattern: '[ -~]+', autocomplete: 'current-password'});
  const submit = event => {
    event.preventDefault();
    useToken(token.value.trim());
    enter(true);
  };
  put(wholeNotice('This controller needs a token', h('form', {submit},
    h('p', {class: 'quiet'}, 'Whoever runs Hasten has one for you. It is kept until you close this tab.'),
    h('div', {class: 'fields'}, field('Token', token, 'wide')),
    h('button', {class: 'main'}, 'Enter'),
    refused && h('p', {class: 'fault', role: 'alert'}, 'That token is wrong.'))));
  token.focus();
}

async function enter(tried) {
  let login;
  try {
    ({login} = await ask('access'));
  } catch (error) {
    put(wholeNotice('You cannot enter yet', h('p', null, error.message)));
    return setTimeout(enter, PAUSE_MILLIS, tried);
  }
  if (!login) return askForToken(tried);
  useLogin(login);
  showName(login.role);
  open();
}

function showName(role) {
  document.querySelector('#login').replaceChildren(isNamed()
    ? `${knownName()} (may ${role})` : h('button', {class: 'plain', click: askName}, knownName() ?? 'Give your name'));
}

addEventListener('named', () => showName());
addEventListener('hashchange', () => view && open());
addEventListener('keydown', event => {
  const search = main.querySelector('[type=search]');
  if (event.key === '/' && search && !event.target.matches('input, select')) {
    event.preventDefault();
    search.focus();
  }
});
enter(false).then(watchConnection);
