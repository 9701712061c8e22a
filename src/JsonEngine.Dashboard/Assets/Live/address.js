// All that a view shows is in its address. Addresses are relative, so that the dashboard works under any prefix and behind any proxy.
const address = {
  get view() { return location.pathname.split('/').at(-1) || 'overview'; },
  get all() { return Object.fromEntries(new URLSearchParams(location.search)); },
  get: name => new URLSearchParams(location.search).get(name) ?? '',

  of(path, parameters) {
    const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null && value !== '')).toString();
    return query ? `${path}?${query.replaceAll('%3A', ':')}` : path;
  },

  // Another view, of the same time range.
  to(view, parameters = {}) {
    const { range, from, to } = this.all;
    return this.of(view, { ...('from' in parameters ? {} : { range, from, to }), ...parameters });
  },

  // This view with some changes, from its first page.
  with(changes) { return this.of(this.view, { ...this.all, page: null, ...changes }); },
};

function go(href) {
  history.pushState(null, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
}

const instant = seconds => new Date(seconds * 1000).toISOString().replace('.000', '');
const quoted = text => `'${text.replaceAll("'", "''")}'`;

// The server cuts a long name at this length, and marks the cut.
const longestName = 200;
const equals = (column, value) => (value == null ? `${column} is null`
  : value.length >= longestName && value.endsWith('…') ? `${column} starts_with ${quoted(value.slice(0, -1))}`
    : `${column} = ${quoted(value)}`);

function allOf(...conditions) {
  const given = conditions.filter(Boolean);
  return given.map(condition => (given.length > 1 && /\bor\b/i.test(condition) ? `(${condition})` : condition)).join(' and ');
}

// A call that was recorded with no id is known by what it did.
const callKey = call => (call.id ? { id: call.id } : { trace: call.trace, at: call.time, model: call.engine, ms: call.latency });
const callHref = call => address.to('call', callKey(call));
