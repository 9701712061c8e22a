const absent = '–';
const orAbsent = format => value => (value == null ? absent : format(value));
const digits = (value, count = 3) => value.toLocaleString('en-US', { maximumSignificantDigits: count });
const plural = (count, noun) => `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
const twoPlaces = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
const capital = text => text[0].toUpperCase() + text.slice(1);

// The report is in UTC, so that all its readers see the same. The dashboard is in its viewer's time zone.
const zone = document.documentElement.dataset.zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
const zoneName = zone.replaceAll('_', ' ');

// Swedish writes a time as ISO 8601 does, with a space for the T.
const clock = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
const calendar = new Intl.DateTimeFormat('en-US', { timeZone: zone, month: 'short', day: 'numeric' });
const wallTime = seconds => clock.format(seconds * 1000);

function duration(milliseconds) {
  const [size, unit] = [[3_600_000, 'h'], [60_000, 'min']].find(([least]) => milliseconds >= 2 * least)
    ?? (milliseconds < 999.5 ? [1, 'ms'] : [1000, 's']);
  return `${digits(milliseconds / size)} ${unit}`;
}

const format = {
  count: orAbsent(value => value.toLocaleString('en-US')),
  short: orAbsent(value => value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 })),
  share: orAbsent(value => `${(value * 100).toLocaleString('en-US', { maximumFractionDigits: value < 0.001 ? 3 : 1 })}%`),
  score: orAbsent(value => value.toFixed(2)),
  latency: orAbsent(duration),
  bytes: orAbsent(value => {
    const power = Math.min(4, Math.floor(Math.log10(Math.max(1, value)) / 3));
    return `${digits(value / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
  }),
  dollars: orAbsent(value =>
    `$${value > 0 && value < 0.1 ? digits(value, 2) : value.toLocaleString('en-US', twoPlaces)}`),
  time: (seconds, withSeconds = true) => wallTime(seconds).slice(0, withSeconds ? 19 : 16),
  day: seconds => calendar.format(seconds * 1000),
  moment: orAbsent(seconds => {
    const text = wallTime(seconds);
    return text.startsWith(new Date().getFullYear()) ? `${format.day(seconds)}, ${text.slice(11)}` : text;
  }),

  span(seconds) {
    const [size, unit] = [[86400, 'day'], [3600, 'hour'], [60, 'minute'], [1, 'second']].find(([size]) => seconds % size === 0);
    return seconds === size ? unit : plural(seconds / size, unit);
  },
};
