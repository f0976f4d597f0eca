// Builds elements. Strings always become text nodes, so users' text stays text.

// An element with attributes and children. An attribute whose value is a function becomes a listener for that event.
// Attributes and children that are null or false are left out, and lists of children are flattened.
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...shown(children));
  return element;
}

const shown = children => children.flat(Infinity).filter(child => child != null && child !== false);

export const href = (view, query) =>
  `#${view}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;

export const chip = (text, look = '') => h('span', {class: `chip ${look}`}, text);

export const field = (label, control, look) => h('label', {class: look}, h('span', null, label), control);

export const tiles = pairs =>
  h('dl', {class: 'tiles'}, shown(pairs.map(pair => pair && h('div', null, h('dt', null, pair[0]), h('dd', null, pair[1])))));

export const notice = (title, ...content) => h('section', {class: 'panel empty'}, h('h2', null, title), content);

// A notice that is all that the page shows.
export const wholeNotice = (title, ...content) => h('section', {class: 'panel empty'}, h('h1', null, title), content);

// A heading is a text, or {text, content, sort}. If the text starts with ">", the column is aligned to the right.
// A row is a list of cells, or {look, cells}, where `look` is its CSS class.
export function table(headings, rows, look) {
  const columns = headings.map(heading => {
    const {text = heading, content, sort} = heading;
    const name = text.replace(/^>/, '');
    return {attributes: {class: text.startsWith('>') && 'number', 'data-heading': name}, content: content ?? name, sort};
  });
  return h('div', {class: 'scroll', tabindex: look ? null : 0}, h('table', {class: look},
    h('thead', null, h('tr', null, columns.map(({attributes, content, sort}) => h('th', {...attributes, 'aria-sort': sort}, content)))),
    h('tbody', null, rows.map(row =>
      h('tr', {class: row.look}, (row.cells ?? row).map((cell, number) => h('td', columns[number].attributes, cell)))))));
}

// Gives a select its [value, text] options, and keeps what is chosen.
export function offer(select, options, wanted = select.value) {
  const same = select.options.length === options.length && options.every(([value], i) => select.options[i].value === value);
  if (!same) select.replaceChildren(...options.map(([value, text]) => h('option', {value}, text ?? value)));
  if (options.some(([value]) => value === wanted)) select.value = wanted;
}

// Shows HTML that the controller has made. That is safe, because the controller has escaped all text in it.
export function pictures(html) {
  const section = h('div');
  section.innerHTML = html;
  return section;
}

// A part of the page with a method `show(data)`, which calls `draw(data)` again whenever the data has changed.
// The focus, the unfolded details and the scroll positions survive that. Elements are matched by `data-key` or link.
export function live(draw) {
  const element = h('div', {tabindex: -1, class: 'live'});
  const keyed = () => [...element.querySelectorAll('a, [data-key]')].map(one => [one.dataset.key ?? one.href, one]);
  const scrolled = () => [...element.querySelectorAll('.diagram, .scroll, .events')];
  let drawn;
  element.show = data => {
    const json = JSON.stringify(data);
    if (json === drawn) return;
    drawn = json;
    const before = new Map(keyed().map(([key, one]) => [key, one.parentElement.open]));
    const focus = keyed().find(([, one]) => one === document.activeElement)?.[0];
    const places = scrolled().map(one => [one.scrollLeft, one.scrollTop]);
    const content = shown([draw(data)]);
    dropCharts(element);
    element.replaceChildren(...content);
    drawCharts(element);
    keyed().filter(([key]) => before.get(key)).forEach(([, one]) => one.parentElement.open = true);
    if (focus) (keyed().find(([key]) => key === focus)?.[1] ?? element).focus({preventScroll: true});
    scrolled().forEach((one, i) => one.scrollTo(...places[i] ?? startOf(one)));
  };
  return element;
}

// Where to scroll a network that is larger than its frame, so that its open work is in the middle.
function startOf(frame) {
  const box = frame.querySelector('.flagged.box, .advised.box, .open.box')?.getBoundingClientRect();
  const around = frame.getBoundingClientRect();
  return box ? [box.left - around.left - (around.width - box.width) / 2, box.top - around.top - around.height / 2] : [0, 0];
}
