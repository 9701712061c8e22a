// Storage can be switched off, and then throws.
const preferences = {
  get(name) { try { return localStorage.getItem(`jsonengine.${name}`); } catch { return null; } },
  set(name, value) { try { localStorage.setItem(`jsonengine.${name}`, value); } catch { /* It lasts for this page. */ } },
};

const tabs = html('nav', { id: 'tabs', 'aria-label': 'Views' });
const liveButton = html('button', { id: 'live', click: () => { isPaused = !isPaused; showLiveness(); } });
const head = html('div', { class: 'stack' });
const content = html('div', { id: 'content', class: 'stack', tabindex: -1 });
const page = html('main', {}, head, content);

let isPaused = false;
let isConnected = true;
let loading = null;

// What is on the screen: the server's answer, the directory's version then, and the time before which it is not asked for again.
let shown = {};

function showLiveness() {
  const [state, label] = !isConnected ? ['lost', 'Offline'] : isPaused ? ['paused', 'Paused'] : ['on', 'Live'];
  liveButton.replaceChildren(html('i', { class: state }), html('span', {}, label));
  const title = isPaused ? 'Resume updates' : 'Pause updates';
  fill(liveButton, { 'aria-label': `${label}. ${title}`, title }, []);
}

// Replaces what a container holds, and keeps the viewer's place in it: the focus, open details and scrolled tables.
function replace(container, children, keepsPlace) {
  const all = selector => [...container.querySelectorAll(selector)];
  const focusable = 'a, button, input, select, summary, [tabindex]';
  const focus = all(focusable).indexOf(document.activeElement);
  const open = all('details').map(node => node.open);
  const scrolls = all('.scroller').map(node => [node.scrollLeft, node.scrollTop]);

  // The page must not be shorter while its charts are still to be drawn, or it would jump.
  container.style.minHeight = `${container.offsetHeight}px`;
  container.replaceChildren();
  fill(container, {}, [children]);
  drawPlots();
  container.style.minHeight = '';
  if (keepsPlace) {
    all('details').forEach((node, index) => { node.open = open.length === all('details').length && open[index]; });
    all('.scroller').forEach((node, index) => node.scrollTo(...(scrolls[index] ?? [0, 0])));
    all(focusable)[focus]?.focus({ preventScroll: true });
  }
}

function showMistake(message) {
  const place = document.getElementById('mistake');
  if (place) {
    place.hidden = !message;
    const [cause, ...pointer] = (message ?? '').split('\n');
    place.replaceChildren(html('p', {}, cause), html('pre', {}, pointer.join('\n')));
    head.querySelectorAll('input.code').forEach(input =>
      input.setAttribute('aria-invalid', Boolean(message && input.value && message.includes(input.value.trim()))));
  }
  return place;
}

const isWelcoming = view => server.isEmpty && view.needsEvents;

async function refresh({ isSameView = true, isQuiet = false } = {}) {
  loading?.abort();
  const { signal } = loading = new AbortController();
  const [name, version, start] = [address.view, server.version, performance.now()];
  const view = views[name];
  let [text, parts, mayRetry] = [null, null, false];
  content.setAttribute('aria-busy', !isQuiet);
  head.querySelector('.filters')?.toggleAttribute('hidden', Boolean(isWelcoming(view)));
  try {
    text = isWelcoming(view) ? 'welcome' : await (await api.send(name, address.all, { signal })).text();
    if (!isQuiet || text !== shown.text) {
      const data = isWelcoming(view) ? null : JSON.parse(text);
      parts = data ? [data.warnings?.map(warning => html('p', { class: 'notice' }, warning)), view.render(data)] : welcome();
    }
    showMistake(null);
  } catch (error) {
    if (!(error instanceof Problem)) {
      if (signal.aborted) {
        return;
      }
      throw error;
    }

    // A refresh that fails leaves the figures there, and says that they are old.
    isConnected = error.status !== 0;
    mayRetry = error.status !== 400;
    const notice = html('p', { id: 'stale', class: 'notice bad', role: 'alert' }, `This could not be updated. ${error.message}`);
    parts = error.status === 400 && showMistake(error.message) ? []
      : isQuiet && content.querySelector('.card:not(#empty)') ? [notice, [...content.children].filter(node => node.id !== 'stale')]
        : nothingHere('This could not be shown', error.message);
  } finally {
    if (!signal.aborted) {
      loading = null;
    }
  }

  if (parts && !(isQuiet && isInUse())) {
    tooltip.hide();
    replace(content, parts, isSameView);
  } else if (parts) {
    return;
  }

  // However slow the view, watching it takes at most a fifth of one thread.
  const now = performance.now();
  shown = { text, version, mayRetry, at: now, restsUntil: now + 4 * (now - start) };
  content.setAttribute('aria-busy', false);
  showLiveness();
}

// Nothing moves under a viewer who is reading a tooltip, selecting text, writing a score or downloading.
const isInUse = () => !tooltip.node.hidden || !getSelection().isCollapsed || content.querySelector('.edited, form :focus, :disabled');

let [shownView, shownPage] = [];

function show() {
  if (!address.get('range') && !address.get('from') && !address.get('to')) {
    history.replaceState(null, '', address.of(address.view, { ...address.all, range: server.range }));
  }

  const name = address.view;
  const view = views[name];
  const isSameView = name === shownView;
  shownView = name;
  document.title = `${view.title} · ${server.source} · JsonEngine`;
  replace(tabs, Object.entries(views).filter(([, each]) => !each.tab).map(([tab, { title }]) =>
    html('a', { href: address.to(tab), 'aria-current': tab === (view.tab ?? name) ? 'page' : null }, title)), true);
  tabs.querySelector('[aria-current]').scrollIntoView({ block: 'nearest', inline: 'nearest' });
  const subtitle = view.tab ? address.get('id') || address.get('trace') : server.source;
  replace(head, [
    html('header', { id: 'masthead' },
      html('div', {}, html('h1', {}, view.title), html('p', {}, `${subtitle} · ${zoneName} time`)),
      !view.isTimeless && rangePicker()),
    view.controls?.(),
  ], isSameView);
  if (!isSameView) {
    const hadFocus = content.contains(document.activeElement);
    content.replaceChildren();
    scrollTo(0, 0);
    if (hadFocus) {
      content.focus({ preventScroll: true });
    }
  } else if (address.get('page') !== shownPage) {
    scrollTo(0, 0);
  }
  shownPage = address.get('page');
  refresh({ isSameView });
}

// The server is asked only whether its files have changed. A range that ends now moves on even if they have not.
async function watch() {
  if (!document.hidden && !isPaused) {
    try {
      Object.assign(server, await api.get('status'));
      isConnected = true;
      const now = performance.now();
      const isOld = server.version !== shown.version || shown.mayRetry || now - shown.at > 60_000;
      if (isOld && !loading && now > shown.restsUntil && !isInUse()) {
        await refresh({ isQuiet: true });
      }
    } catch (error) {
      isConnected = !(error instanceof Problem);
    }
    showLiveness();
  }
  setTimeout(watch, 1500);
}

function followLink(event) {
  const link = event.target.closest('a[href]');
  if (link && event.button === 0 && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    go(link.href);
  }
}

function pressKey(event) {
  if (event.key === '/' && !event.target.closest('input, textarea, select')) {
    event.preventDefault();
    head.querySelector('.filters input')?.focus();
  } else if (event.key === 'Escape') {
    tooltip.hide();
  }
}

async function start() {
  if (preferences.get('theme')) {
    document.documentElement.dataset.theme = preferences.get('theme');
  }

  const logo = svg('svg', { width: 22, height: 22, viewBox: '0 0 22 22', 'aria-hidden': true },
    svg('rect', { width: 22, height: 22, rx: 6 }), svg('path', { d: 'M6.5,15.5v-4M11,15.5v-9M15.5,15.5v-6' }));
  startPage(
    html('header', { id: 'bar' }, html('div', {},
      button('Skip to the content', { id: 'skip', click: () => content.focus() }),
      html('span', { id: 'brand' }, logo, 'JsonEngine'),
      tabs,
      liveButton,
      themeButton(theme => preferences.set('theme', theme)))),
    page);
  showLiveness();
  try {
    const hasRange = ['range', 'from', 'to'].some(name => address.get(name));
    const [status, { range }] = await Promise.all([api.get('status'), hasRange ? {} : api.get('range').catch(() => ({}))]);
    Object.assign(server, status, { range: range ?? '24h' });
  } catch (error) {
    content.append(nothingHere('The dashboard could not start', error.message));
    return;
  }

  addEventListener('popstate', show);
  addEventListener('click', followLink);
  addEventListener('keydown', pressKey);
  show();
  setTimeout(watch, 1500);
}

start();
