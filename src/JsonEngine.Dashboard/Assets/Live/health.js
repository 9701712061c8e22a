function collectorCard(collector) {
  const state = collector.writeError ? badge('cannot write', 'bad')
    : collector.dropped ? badge('has dropped events', 'bad') : badge('healthy', 'good');
  return [
    fill(facts([
      ['Collector', state],
      ...['received', 'written', 'buffered', 'rejected', 'dropped'].map(key => [capital(key), format.count(collector[key])]),
      ['Mean flush', format.latency(collector.flushMs)],
    ], 'card totals'), { id: 'collector' }, []),
    collector.writeError && html('p', { class: 'notice bad', role: 'alert' }, collector.writeError),
  ];
}

const rejection = ({ time, schema, errors, payload }) => html('details', { class: 'rejection' },
  html('summary', {}, html('span', { class: 'quiet' }, format.moment(time)), badge(schema ?? 'unknown'),
    html('span', { class: 'name' }, errors[0])),
  errors.length > 1 && html('ul', {}, errors.map(error => html('li', {}, error))),
  codeBlock(payload ?? ''));

views.health = {
  title: 'Health',
  render: ({ collector, channels, rejectedCount, reasons, rejected }) => [
    collector ? collectorCard(collector)
      : html('p', { class: 'notice' }, 'No collector runs in this process yet, so it has no counters to show.'),
    html('div', { class: 'cards' }, paired([
      card({ id: 'channels', title: 'Channels', note: `The files in ${server.source}` },
        channels.length === 0 ? placeholder('No files yet.') : listTable([
          { title: 'Channel', value: each => each.name, href: each => address.to('explore', { channel: each.name }), isText: true },
          { title: 'Files', value: each => each.files, show: format.count },
          { title: 'Size', value: each => each.bytes, show: format.bytes },
          { title: 'Last written', value: each => each.lastWrite, show: format.moment },
        ], channels)),
      card({ id: 'reasons', title: 'Why events were rejected', note: `${plural(rejectedCount, 'event')} in this time range` },
        reasons.length === 0 ? placeholder('None was rejected.') : listTable([
          { title: 'Rule', value: each => each.keyword, isText: true },
          { title: 'Place', value: each => each.pointer || '/', show: place => html('code', {}, place), isText: true },
          { title: 'For example', value: each => each.example, isText: true, style: 'wraps' },
          { title: 'Times', value: each => each.count, show: format.count },
        ], reasons)),
    ])),
    rejected.length > 0
      && card({ id: 'rejected', title: 'Rejected events', note: `The latest ${rejected.length}. Open one for its payload` },
      rejected.map(rejection)),
  ],
};
