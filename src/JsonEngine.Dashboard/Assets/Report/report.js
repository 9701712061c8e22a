const { source, skippedLines, calls, slowest, ranking, tiers } = JSON.parse(document.getElementById('data').textContent);
const board = calls && makeBoard(calls, 'engine');
const engineName = name => [board?.groups.filter(group => group.key === name).slice(0, 1).map(group => swatch(group.color)), name];

function masthead() {
  const period = calls && `${format.time(calls.first, false)} to ${format.time(calls.last, false)} UTC`;
  const skipped = skippedLines > 0 && `${plural(skippedLines, 'bad line')} skipped`;
  return html('header', { id: 'masthead' },
    html('div', {}, html('h1', {}, 'JsonEngine report'), html('p', {}, [source, period, skipped].filter(Boolean).join(' · '))),
    themeButton());
}

function tierBars() {
  const samples = sum(Object.values(tiers ?? {}));
  const row = tier => ({ name: capital(tier), parts: [{ name: 'Samples', value: tiers[tier], color: `var(--${tier})` }] });
  return samples > 0 && card({ id: 'tiers', title: 'Training samples', note: `${plural(samples, 'sample')}, by tier` },
    barList(['gold', 'silver', 'bronze'].map(row), format.count));
}

const slowestTable = () => card({ id: 'slowest', title: 'Slowest calls', note: 'Over all engines', wide: true }, sortableTable('slowest', [
  { title: 'Engine', value: call => call.engine, show: engineName, isText: true },
  { title: 'Latency', value: call => call.latency, show: format.latency },
  {
    title: 'Outcome',
    value: call => (call.success ? 'ok' : call.error ?? 'failed'),
    show: (outcome, call) => html('span', { class: call.success ? null : 'bad' }, outcome),
    isText: true,
  },
  { title: 'Time (UTC)', value: call => format.time(call.time), isText: true },
  { title: 'Task', value: call => call.task, isText: true },
  { title: 'Trace', value: call => call.trace, show: trace => html('code', {}, trace), isText: true },
], slowest, 'Latency'));

const smallCards = paired([...(board ? chartCards(board) : []), board && failureBars(board), tierBars()]);
const tables = [board && groupTable(board), ranking.length > 0 && rankingTable(ranking, engineName), board && slowestTable()]
  .filter(Boolean);
const cards = board ? [...smallCards, ...tables] : [...tables, ...smallCards];
const nothing = html('section', { id: 'empty', class: 'card' },
  html('h2', {}, 'Nothing has been recorded here yet'),
  html('p', {}, 'Collect some calls or comparisons, then run ', html('code', {}, 'jsonengine report'), ' again.'));

document.title = [source, 'JsonEngine report'].filter(Boolean).join(' · ');
startPage(html('main', {},
  masthead(), board && [headline(board), picker(board)], cards.length ? html('div', { class: 'cards' }, cards) : nothing));
