// Elements are built node by node, never from markup, so that logged text stays text.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      node.addEventListener(name, value);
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

function textWidth(text) {
  const context = html('canvas').getContext('2d');
  context.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  return context.measureText(text).width;
}

const tooltip = {
  node: html('div', { class: 'tooltip', role: 'tooltip', hidden: '' }),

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
