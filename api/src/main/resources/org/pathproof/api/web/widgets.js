// The parts that several views share.

import {query} from './api.js';
import {html} from './dom.js';
import {NONE, STATES, ago, dateTime, sentence} from './format.js';

export const link = (view, parameters = {}) => '#/' + view + query(parameters);

export const prefixLink = prefix => html('a.mono', {href: link('prefix', {prefix})}, prefix);

/** `tone` is good, warn, bad or quiet. */
export const badge = (tone, text) => html(`span.badge.${tone}`, text);

export const tone = state => ({valid: 'good', pending: 'warn', invalid: 'bad'})[state] ?? 'quiet';

export const verdict = state => badge(tone(state), STATES[state] ?? state);

export const grade = (name, text = name) => badge({high: 'bad', medium: 'warn'}[name] ?? 'quiet', text);

export const since = time => html('time', {datetime: time, title: dateTime(time)}, ago(time));

export const moment = time => html('time', {datetime: time, title: time}, dateTime(time));

export const empty = text => html('p.empty', sentence(text));

export const notice = (kind, title, ...text) => html(`p.notice.${kind}`, html('strong', title), html('span', text));

export const heading = (title, ...aside) => html('div.heading', html('h1', title), aside);

export const card = (title, aside, ...content) =>
  html('section.card', title && html('div.heading', html('h2', title), aside), content);

/** Each entry is [name, ...value]; one that is false or null is left out. */
export const facts = entries =>
  html('dl', entries.filter(Boolean).map(([name, ...value]) => [html('dt', name), html('dd', value)]));

/** Links that set one parameter of a view. `options` maps its values to their labels. */
export const choices = (view, parameters, name, options, current) =>
  html('div.choices', Object.entries(options).map(([value, label]) =>
    html('a', {href: link(view, {...parameters, [name]: value}), 'aria-current': value === current && 'true'}, label)));

function cell([title, content, classes = ''], item) {
  const element = html(`td.${classes}`, {'data-title': title}, content(item));
  element.classList.toggle('blank', element.textContent === NONE);
  return element;
}

/** Each column is [title, item => content, classes]. On a phone each row becomes a card. */
export function table(columns, items) {
  const shown = columns.filter(Boolean);
  return html('div.scroll', html('table',
    html('thead', html('tr', shown.map(([title, , classes = '']) => html(`th.${classes}`, {scope: 'col'}, title)))),
    html('tbody', items.map(item => html('tr', shown.map(column => cell(column, item)))))));
}
