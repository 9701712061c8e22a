const { source, skippedLines, calls, ranking, tiers } = JSON.parse(document.getElementById('data').textContent);

// Past the palette, turning by the golden angle keeps neighbours apart.
const colorOf = index => (index < paletteSize ? `var(--c${index})` : `oklch(${[0.6, 0.72, 0.66][index % 3]} 0.13 ${(index * 137.5) % 360})`);
const engines = (calls?.engines ?? []).map((engine, index) => Object.assign(engine, { color: colorOf(index), isPicked: index < paletteSize }));
const engineName = name => [engines.filter(engine => engine.name === name).slice(0, 1).map(engine => swatch(engine.color)), name];
const charts = (calls ? engineCharts(calls, redraw) : []).map(chart => ({ ...chart, plot: html('div', { class: 'plot' }) }));
const pickedCount = html('span', { class: 'picked' });
const chips = engines.map(engine => html('button', {
  class: 'chip',
  title: engine.name,
  click: () => pick(other => other.isPicked !== (other === engine)),
}, swatch(engine.color), html('span', { class: 'name' }, engine.name)));

function pick(isPicked) {
  engines.forEach((engine, index) => { engine.isPicked = isPicked(engine, index); });
  redraw();
}

function redraw() {
  const picked = engines.filter(engine => engine.isPicked);
  chips.forEach((chip, index) => chip.setAttribute('aria-pressed', engines[index].isPicked));
  pickedCount.textContent = `Charting ${picked.length} of ${engines.length}`;
  for (const { plot, draw } of charts) {
    plot.replaceChildren(picked.length ? draw(picked, Math.max(200, plot.clientWidth)) : placeholder('Pick an engine above.'));
  }
}

function picker() {
  const shortcut = (label, isPicked) => html('button', { class: 'link', click: () => pick(isPicked) }, label);
  return html('nav', { id: 'picker', class: engines.length > paletteSize ? 'many' : null, 'aria-label': 'Engines to chart' },
    html('div', { class: 'chips' }, chips),
    html('div', { class: 'shortcuts' },
      pickedCount,
      engines.length > paletteSize && shortcut(`Busiest ${paletteSize}`, (_, index) => index < paletteSize),
      shortcut('All', () => true),
      shortcut('None', () => false)));
}

function masthead() {
  const root = document.documentElement;
  const isDark = () => (root.dataset.theme ? root.dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches);
  const period = calls && `${format.time(calls.first, false)} to ${format.time(calls.last, false)} UTC`;
  const skipped = skippedLines > 0 && `${plural(skippedLines, 'bad line')} skipped`;
  return html('header', { id: 'masthead' },
    html('div', {}, html('h1', {}, 'JsonEngine report'), html('p', {}, [source, period, skipped].filter(Boolean).join(' · '))),
    html('button', { id: 'theme', 'aria-label': 'Switch between light and dark', click: () => { root.dataset.theme = isDark() ? 'light' : 'dark'; } },
      svg('svg', { width: 16, height: 16, viewBox: '0 0 16 16' },
        svg('circle', { cx: 8, cy: 8, r: 7, fill: 'none', stroke: 'currentColor', 'stroke-width': 1.5 }),
        svg('path', { d: 'M8,1a7,7 0 0 1 0,14z', fill: 'currentColor' }))));
}

const smallCards = [
  ...charts.map(chart => card(chart, chart.plot)),
  calls?.failures.some(failure => failure.type != null) && failureBars(calls.failures),
  tiers && sum(Object.values(tiers)) > 0 && tierBars(tiers),
].filter(Boolean);
if (smallCards.length % 2 === 1) {
  smallCards.at(-1).classList.add('wide');
}

const tables = [
  calls && engineTable(calls, engineName),
  ranking.length > 0 && rankingTable(ranking, engineName),
  calls && slowestTable(calls.slowest, engineName),
].filter(Boolean);
const cards = calls ? [...smallCards, ...tables] : [...tables, ...smallCards];
const nothing = html('section', { id: 'empty', class: 'card' },
  html('h2', {}, 'Nothing has been recorded here yet'),
  html('p', {}, 'Collect some calls or comparisons, then run ', html('code', {}, 'jsonengine report'), ' again.'));

document.title = [source, 'JsonEngine report'].filter(Boolean).join(' · ');
document.body.append(
  html('main', {}, masthead(), calls && headline(calls), engines.length > 1 && picker(),
    cards.length ? html('div', { class: 'cards' }, cards) : nothing),
  tooltip.node);
redraw();

let drawnWidth = document.body.clientWidth;
new ResizeObserver(() => requestAnimationFrame(() => {
  if (drawnWidth !== document.body.clientWidth) {
    drawnWidth = document.body.clientWidth;
    redraw();
  }
})).observe(document.body);
addEventListener('scroll', () => tooltip.hide(), { passive: true });
addEventListener('pointerdown', () => tooltip.hide(), { capture: true });
