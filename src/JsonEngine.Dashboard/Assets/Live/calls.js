const scoreBadges = scores => scores?.map(({ name, mean }) => badge(`${name} ${format.score(mean)}`, mean < 0.5 ? 'bad' : 'good'));
const exchange = ({ prompt, answer }) =>
  [html('span', { class: 'line' }, prompt ?? absent), answer && html('span', { class: 'line quiet' }, answer)];
const twoLines = (first, second) => [html('span', { class: 'line' }, first), html('span', { class: 'line quiet' }, second)];

views.calls = {
  title: 'Calls',
  needsEvents: true,
  controls: () => addressForm('Apply',
    filterField(),
    labelled('Search', textInput('q', 'A word, or an id', { type: 'search' })),
    labelled('Score', textInput('score', 'Any name', { list: 'score-names' }), 'short'),
    ...[['min', 'At least', '0'], ['max', 'At most', '1']].map(([name, label, example]) =>
      labelled(label, textInput(name, example, { type: 'number', min: 0, max: 1, step: 'any' }), 'tiny'))),

  render(list) {
    const names = html('datalist', { id: 'score-names' }, list.scoreNames.map(name => html('option', { value: name })));
    if (list.rows.length === 0) {
      return [names, nothingInRange('calls')];
    }

    const figure = (title, key, show) => ({ title, value: call => call[key], show, sort: key });
    const controls = downloadButton('Download as a training set', 'training-set', 'training-set.jsonl');
    const title = list.total == null ? `More than ${plural(list.page * list.pageSize, 'call')}` : plural(list.total, 'call');
    return [names, card({ id: 'call-list', title, controls },
      listTable([
        { ...figure('Time', 'time', format.moment), href: callHref, isText: true },
        { title: 'Model', value: call => call.engine, show: (model, call) => twoLines(model, call.task), sort: 'model', isText: true },
        {
          title: 'Conversation', value: call => call.prompt ?? call.answer, show: (_, call) => exchange(call),
          isText: true, style: 'fills',
        },
        { title: 'Outcome', value: call => call.success, show: (_, call) => outcome(call), isText: true },
        figure('Latency', 'latency', format.latency),
        address.get('sort') === 'firstToken' && figure('First token', 'firstToken', format.latency),
        { ...figure('Tokens in', 'tokensIn', format.count), style: 'minor' },
        { ...figure('Out', 'tokensOut', format.count), style: 'minor' },
        figure('Cost', 'cost', format.dollars),
        { title: 'Scores', value: call => call.scores, show: scores => scoreBadges(scores?.slice(0, 2)), isText: true, style: 'stacked' },
      ], list.rows, { firstSort: 'time', rowHref: callHref }),
      pager(list))];
  },
};

const linkTo = (view, parameters, text) => text != null && html('a', { class: 'link', href: address.to(view, parameters) }, text);

function callFacts({ summary: call, details, tags }) {
  const sameAs = (column, value) => linkTo('calls', { where: equals(column, value) }, value);
  return facts([
    ['Time', format.time(call.time)],
    ['Model', sameAs('engine_id', call.engine)],
    ['Task', sameAs('task_id', call.task)],
    ['User', sameAs(dimensions.user, call.user)],
    ['Session', linkTo('session', { id: call.session }, call.session)],
    ['Trace', linkTo('trace', { id: call.trace }, call.trace)],
    ['Call id', call.id],
    ...details.map(({ name, value }) => [name, value]),
    ['Tags', tags.length > 0 && tags.map(tag =>
      html('a', { href: address.to('calls', { where: `tags contains ${quoted(tag)}` }) }, badge(tag)))],
  ]);
}

function callPage(call) {
  const { summary } = call;
  return html('div', { class: 'split' },
    html('div', { class: 'stack' },
      facts([
        ['Outcome', outcome(summary)],
        ['Latency', format.latency(summary.latency)],
        ['First token', format.latency(summary.firstToken)],
        ['Tokens in', format.count(summary.tokensIn)],
        ['Tokens out', format.count(summary.tokensOut)],
        ['Cost', summary.cost == null && allTokens(summary) != null ? 'no price' : format.dollars(summary.cost)],
      ], 'card totals'),
      card({ id: 'conversation', title: 'Conversation' }, conversation(call.messages))),
    html('div', { class: 'stack' },
      scoreCard({ callId: summary.id, traceId: summary.trace }, call.scores, call.answer),
      card({ id: 'details', title: 'Details' }, callFacts(call))));
}

views.call = {
  title: 'Call',
  tab: 'calls',
  isTimeless: true,
  render: ({ calls }) => (calls.length === 0 ? noSuch('call') : [
    calls.length > 1 && html('p', {}, `${plural(calls.length, 'call')} have this address.`),
    calls.map(callPage),
  ]),
};
