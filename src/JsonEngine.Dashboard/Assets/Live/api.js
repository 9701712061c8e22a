class Problem extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

const api = {
  async send(name, parameters, options) {
    const href = address.of(`api/${name}`, { ...parameters, tz: zone, offset: -new Date().getTimezoneOffset() });
    let response;
    try {
      // A host answers with a redirect to its sign-in page once the session has ended.
      response = await fetch(href, { redirect: 'manual', ...options });
    } catch (error) {
      throw error.name === 'AbortError' ? error : new Problem('The server does not answer.', 0);
    }
    if (response.ok) {
      return response;
    }
    const isOurs = response.headers.get('Content-Type')?.startsWith('text/plain');
    const isSignedOut = response.type === 'opaqueredirect' || response.status === 401 || response.status === 403;
    const fallback = isSignedOut ? 'You are no longer signed in. Reload the page.' : `The server answered with status ${response.status}.`;
    throw new Problem((isOurs && await response.text()) || fallback, response.status);
  },

  get: async (name, parameters) => (await api.send(name, parameters)).json(),

  // No other site can send this header, and so the server takes no write without it.
  post: (name, body) => api.send(name, {}, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'X-JsonEngine-Dashboard': '1' },
    body: JSON.stringify(body),
  }),

  // The file is fetched first, so that a refusal is shown as a message, and never saved as if it were the data.
  async download(name, parameters, fileName) {
    const href = URL.createObjectURL(await (await api.send(name, parameters)).blob());
    html('a', { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
};

// What the server says of itself and its directory: { version, source, isEmpty, canWrite, receivesTraces }.
const server = {};

// Each view is { title, tab, controls(), render(data), isTimeless, needsEvents }. Its data comes from the API of the same name.
const views = {};
