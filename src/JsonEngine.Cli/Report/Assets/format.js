const absent = '–';
const orAbsent = format => value => (value == null ? absent : format(value));
const digits = (value, count = 3) => value.toLocaleString('en-US', { maximumSignificantDigits: count });
const iso = seconds => new Date(seconds * 1000).toISOString();
const plural = (count, noun) => `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

const format = {
  count: orAbsent(value => value.toLocaleString('en-US')),
  short: orAbsent(value => value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 })),
  share: orAbsent(value => `${(value * 100).toLocaleString('en-US', { maximumFractionDigits: value < 0.001 ? 3 : 1 })}%`),
  score: orAbsent(value => value.toFixed(2)),
  latency: orAbsent(value => (value < 999.5 ? `${digits(value)} ms` : `${digits(value / 1000)} s`)),
  dollars: orAbsent(value =>
    `$${value > 0 && value < 0.1 ? digits(value, 2) : value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })}`),
  time: (seconds, withSeconds = true) => iso(seconds).slice(0, withSeconds ? 19 : 16).replace('T', ' '),
  day: seconds => new Date(seconds * 1000).toLocaleDateString('en-US', { month: 'short', day: 'numeric', timeZone: 'UTC' }),

  span(seconds) {
    const [size, unit] = [[86400, 'day'], [3600, 'hour'], [60, 'minute'], [1, 'second']].find(([size]) => seconds % size === 0);
    return seconds === size ? unit : plural(seconds / size, unit);
  },
};
