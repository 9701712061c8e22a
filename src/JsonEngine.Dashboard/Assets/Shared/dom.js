// Elements are built node by node, never from markup, so that logged text stays text.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      node.addEventListener(name, value);
    } else if (name === 'style') {
      // The page's policy forbids the attribute, but not the property.
      node.style.cssText = value ?? '';
    } else if (value != null) {
      node.setAttribute(name, value);
    }
  }
  node.append(...children.flat(Infinity).filter(child => child != null && child !== false));
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const swatch = color => html('i', { class: 'swatch', style: `background:${color}` });
const placeholder = text => html('p', { class: 'placeholder' }, text);
const sum = values => values.reduce((total, value) => total + (value ?? 0), 0);
const linked = (href, attributes, ...children) => html(href ? 'a' : 'span', { ...attributes, href }, children);

const card = ({ id, title, note, wide, controls }, ...content) =>
  html('section', { id, class: wide ? 'card wide' : 'card' },
    html('header', {}, html('div', {}, html('h2', {}, title), note && html('p', {}, note)), controls),
    content);

// One choice of a few. Each is a label, or [value, label].
function segmented(label, choices, chosen, choose) {
  const buttons = choices.map(choice => (Array.isArray(choice) ? choice : [choice, choice])).map(([value, text]) => html('button', {
    type: 'button',
    'aria-pressed': value === chosen,
    click: event => {
      buttons.forEach(button => button.setAttribute('aria-pressed', button === event.currentTarget));
      choose(value);
    },
  }, text));
  return html('div', { class: 'switch', role: 'group', 'aria-label': label }, buttons);
}

function themeButton(remember = () => {}) {
  const { dataset } = document.documentElement;
  const isDark = () => (dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches);
  const flip = () => remember(dataset.theme = isDark() ? 'light' : 'dark');
  return html('button', { id: 'theme', 'aria-label': 'Switch between light and dark', click: flip },
    svg('svg', { width: 16, height: 16, viewBox: '0 0 16 16' },
      svg('circle', { cx: 8, cy: 8, r: 7, fill: 'none', stroke: 'currentColor', 'stroke-width': 1.5 }),
      svg('path', { d: 'M8,1a7,7 0 0 1 0,14z', fill: 'currentColor' })));
}

// Charts are drawn for the width that they get, so only once they are in the page, and again when that changes.
const plot = draw => Object.assign(html('div', { class: 'plot' }), { draw });
const drawPlots = () => [...document.querySelectorAll('.plot')].map(node => [node, Math.max(200, node.clientWidth)])
  .forEach(([node, width]) => node.replaceChildren(node.draw(width)));

function startPage(...parts) {
  document.body.append(...parts, tooltip.node);
  drawPlots();
  let drawnWidth = document.body.clientWidth;
  new ResizeObserver(() => requestAnimationFrame(() => {
    if (drawnWidth !== document.body.clientWidth) {
      drawnWidth = document.body.clientWidth;
      drawPlots();
    }
  })).observe(document.body);
  addEventListener('scroll', () => tooltip.hide(), { passive: true });
  addEventListener('pointerdown', () => tooltip.hide(), { capture: true });
}

function textWidth(text) {
  const context = html('canvas').getContext('2d');
  context.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  return context.measureText(text).width;
}

const tooltip = {
  node: html('div', { class: 'tooltip', role: 'tooltip', 'aria-live': 'polite', hidden: '' }),

  // Each row is { color, name, value }.
  show(event, title, rows) {
    const limit = 12;
    const lines = rows.slice(0, limit).map(row =>
      html('div', {}, row.color && swatch(row.color), html('span', { class: 'name' }, row.name), html('b', {}, row.value)));
    this.node.replaceChildren(html('strong', {}, title), ...lines, rows.length > limit ? `and ${rows.length - limit} more` : '');
    this.node.hidden = false;
    const { width, height } = this.node.getBoundingClientRect();
    const fitsRight = event.clientX + 16 + width < document.documentElement.clientWidth;
    this.node.style.left = `${Math.max(4, fitsRight ? event.clientX + 16 : event.clientX - 16 - width)}px`;
    this.node.style.top = `${Math.max(4, Math.min(event.clientY + 12, innerHeight - height - 4))}px`;
  },

  hide() {
    this.node.hidden = true;
  },
};

// A finger leaves as soon as it is lifted, so its tooltip stays until the next touch or scroll.
const onHover = (show, hide = () => {}) => ({
  pointermove: show,
  pointerdown: show,
  pointerleave: event => {
    hide();
    if (event.pointerType !== 'touch') {
      tooltip.hide();
    }
  },
});
