const kindColors = { agent: 'var(--c4)', model: 'var(--c0)', tool: 'var(--c2)', retrieval: 'var(--c1)', other: 'var(--silver)' };
const failures = ({ hasFailure }) => (hasFailure ? badge('has a failure', 'bad') : badge('ok', 'good'));

// Traces and sessions are listed alike: each is a run of steps that share an id.
function runList(noun, countTitle, countKey) {
  const href = run => address.to(noun, { id: run.id });
  const figure = (title, key, show) => ({ title, value: run => run[key], show });
  const count = (title, key) => ({ ...figure(title, key, format.count), style: 'minor' });
  const time = noun === 'trace' ? figure('Started', 'start', format.moment) : figure('Last active', 'end', format.moment);
  return {
    title: `${capital(noun)}s`,
    needsEvents: true,
    controls: () => addressForm('Apply',
      labelled('Search', textInput('q', 'An id, a user, or the name of a step, task or model', { type: 'search' }), 'grows'),
      labelled('Show', choices('failed', [['', 'All'], ['1', 'With a failure']])),
      labelled('Order', choices('sort', [['', 'Latest'], ['slowest', 'Longest step'], ['cost', 'Costliest']]))),

    render: list => (list.rows.length === 0 ? nothingInRange(`${noun}s`) : html('section', { id: 'run-list', class: 'card' },
      listTable([
        { ...time, href, isText: true },
        {
          title: capital(noun),
          value: run => run.id,
          show: (id, run) => (noun === 'trace' ? twoLines(run.name, html('code', {}, id)) : twoLines(id, run.name)),
          isText: true,
          style: 'fills',
        },
        { ...figure('User', 'user'), isText: true },
        { ...figure('Outcome', 'hasFailure', (_, run) => failures(run)), isText: true },
        { ...count(countTitle, countKey), value: run => run[countKey] || null },
        count('Calls', 'calls'),
        figure('Duration', 'duration', format.latency),
        count('Tokens', 'tokens'),
        figure('Cost', 'cost', format.dollars),
      ], list.rows, { rowHref: href }),
      pager(list))),
  };
}

views.traces = runList('trace', 'Spans', 'spans');
views.sessions = runList('session', 'Traces', 'traces');

function stepDetails(step) {
  const { call } = step;
  return html('div', { class: 'step-details' },
    facts([
      ['Started', `${format.latency(step.offset)} into the trace`],
      ['Error', step.error],
      ['Service', step.service],
      ['Span id', step.spanId],
      ['Model', call?.engine],
      ['Tokens', call && allTokens(call) != null && `${format.count(call.tokensIn)} in, ${format.count(call.tokensOut)} out`],
      ['Prompt', call?.prompt],
      ['Answer', call?.answer],
      ['Call', call && html('a', { class: 'link', href: callHref(call) }, 'Read the conversation')],
      ['Input', step.input && codeBlock(step.input)],
      ['Output', step.output && codeBlock(step.output)],
      ...(step.attributes ?? []).map(({ name, value }) => [html('code', {}, name), value]),
    ]));
}

// A step's tokens and cost include those of the steps beneath it.
function waterfall({ steps, duration: length, omittedSteps }) {
  const percent = milliseconds => (100 * milliseconds) / (length || 1);
  const columns = (name, track, ...figures) =>
    [name, html('span', { class: 'lane' }, track), figures.map(figure => html('span', { class: 'number' }, figure))];
  const ticks = linearTicks(length, 0.001, 6).filter(tick => percent(tick) < 88);
  function row(step) {
    const color = step.success ? kindColors[step.kind] : 'var(--bad)';
    const name = html('span', { class: 'label', style: `--depth:${Math.min(step.depth, 12)}`, title: step.name },
      swatch(kindColors[step.kind]), html('span', { class: 'name' }, step.name), !step.success && badge('failed', 'bad'));
    const bar = html('i', { class: 'mark', style: `left:${percent(step.offset)}%;width:${percent(step.duration)}%;background:${color}` });
    const cost = step.cost != null ? format.dollars(step.cost) : step.tokens ? html('span', { class: 'quiet' }, 'no price') : '';

    // The details are built when they are opened, since a trace may have thousands of steps.
    const node = html('details', { class: 'step', toggle: () => node.children.length === 1 && node.append(stepDetails(step)) },
      html('summary', {}, columns(name, bar, format.latency(step.duration), step.tokens ? format.count(step.tokens) : '', cost)));
    return node;
  }

  const axis = ticks.map(tick => html('span', { style: `left:${percent(tick)}%` }, tick ? format.latency(tick) : '0'));
  return html('div', { class: 'waterfall' },
    html('div', { class: 'axis' }, columns(html('span', {}, 'Step'), axis, 'Time', 'Tokens', 'Cost')),
    steps.map(row),
    omittedSteps > 0 && placeholder(`${plural(omittedSteps, 'more step')} counted in the totals, but not drawn.`));
}

const kindLegend = steps => html('div', { class: 'legend' },
  Object.entries(kindColors).filter(([kind]) => steps.some(step => step.kind === kind))
    .map(([kind, color]) => html('span', {}, swatch(color), capital(kind))));

const runTotals = (run, ...more) => facts([
  ['Outcome', failures(run)],
  ['Duration', format.latency(run.duration)],
  ...more,
  ['Model calls', format.count(run.calls)],
  ['Tokens', format.count(run.tokens)],
  ['Cost', format.dollars(run.cost)],
  ['No price', run.unpriced > 0 && plural(run.unpriced, 'call')],
], 'card totals');

views.trace = {
  title: 'Trace',
  tab: 'traces',
  isTimeless: true,
  render: ({ run, traces: [trace], scores }) => (!trace ? noSuch('trace') : [
    runTotals(run, ['Spans', run.spans > 0 && format.count(run.spans)]),
    card({ id: 'waterfall', title: trace.name, note: 'Open a step for its details', controls: kindLegend(trace.steps) }, waterfall(trace)),
    html('div', { class: 'cards' }, paired([
      card({ id: 'details', title: 'Details' }, facts([
        ['Started', format.time(run.start)],
        ['Trace', trace.id],
        ['Session', linkTo('session', { id: run.session }, run.session)],
        ['User', run.user],
        ['Calls', run.calls > 0 && linkTo('calls', { from: null, range: 'all', where: equals('trace_id', trace.id) }, 'List them')],
      ])),
      scoreCard({ traceId: trace.id }, scores),
    ])),
  ]),
};

function turn(trace) {
  const calls = trace.steps.map(step => step.call).filter(Boolean);
  const said = (role, text) => text && { role, parts: [{ kind: 'text', text }] };
  const messages = [said('user', calls[0]?.prompt), said('assistant', calls.at(-1)?.answer)].filter(Boolean);
  return card({ title: trace.name, note: format.time(trace.start), controls: linkTo('trace', { id: trace.id }, 'Open the trace') },
    messages.length > 0 && conversation(messages),
    waterfall(trace));
}

views.session = {
  title: 'Session',
  tab: 'sessions',
  isTimeless: true,
  render: ({ run, traces }) => (traces.length === 0 ? noSuch('session') : [
    runTotals(run, ['Traces', format.count(run.traces)], ['User', run.user]),
    run.traces > traces.length && html('p', {}, `These are the latest ${traces.length} of its traces. The totals are of all.`),
    traces.map(turn),
  ]),
};
