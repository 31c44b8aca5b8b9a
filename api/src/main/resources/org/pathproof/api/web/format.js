// Numbers, times and names as the page writes them.

export const NONE = '–';
export const STATES = {valid: 'valid', pending: 'pending', invalid: 'invalid', notrequested: 'not requested'};

export const spelled = word => word.replace(/^not(?=found|requested)/, 'not ');

export const count = value => value.toLocaleString('en');

export const plural = (value, noun, nouns = noun + 's') => `${count(value)} ${value === 1 ? noun : nouns}`;

export const millis = value =>
  value === null || value === undefined ? NONE : value.toFixed(value < 1 ? 2 : value < 100 ? 1 : 0) + ' ms';

export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);

export const clock = time => new Date(time).toTimeString().slice(0, 8);

export function dateTime(time) {
  const date = new Date(time);
  const two = value => String(value).padStart(2, '0');
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())} ${clock(date)}`;
}

export function duration(seconds) {
  const [size, unit] = [[86400, 'd'], [3600, 'h'], [60, 'min']].find(([each]) => seconds >= 2 * each) ?? [1, 's'];
  return `${Math.floor(Math.max(0, seconds) / size)} ${unit}`;
}

export const ago = time => duration((Date.now() - new Date(time)) / 1000) + ' ago';

export function peerName({peer, peerKind, distinguisher}) {
  const name = {self: 'own routes', 'loc-rib': 'Loc-RIB'}[peerKind] ?? peer;
  return distinguisher && distinguisher !== '0' ? `${name} in ${distinguisher}` : name;
}
