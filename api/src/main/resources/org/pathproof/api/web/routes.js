// The route table, a page at a time. The agent does the searching.

import {get, tryGet} from './api.js';
import {html} from './dom.js';
import {NONE, STATES, millis, peerName, plural} from './format.js';
import {badge, card, empty, grade, heading, link, prefixLink, table, verdict} from './widgets.js';

const PAGE = 100;
const VIEWS = {pre: 'Pre-policy', post: 'Post-policy', 'out-pre': 'Out, pre-policy', 'out-post': 'Out, post-policy', loc: 'Loc-RIB', all: 'All views'};

/** What was typed, as the API's parameter. */
function understand(text) {
  const [, origin, asn] = text.match(/^(origin[ :]*)?(?:AS ?)?(\d+)$/i) ?? [];
  if (asn) return origin ? {origin: asn} : {as: asn};
  return text.includes('/') ? {within: text} : {covering: text};
}

function filters({parameters, status}, peers) {
  const go = event => {
    event.preventDefault();
    location.hash = link('routes', Object.fromEntries(new FormData(event.currentTarget)));
  };
  const select = (name, all, options) => html('select', {id: name, name, 'aria-label': all},
    Object.entries({'': all, ...(parameters[name] && {[parameters[name]]: parameters[name]}), ...options})
      .sort(([a], [b]) => Object.keys(options).indexOf(a) - Object.keys(options).indexOf(b))
      .map(([value, label]) => html('option', {value, selected: value === (parameters[name] ?? '')}, label)));
  const named = (items, entry) => Object.fromEntries(items.map(entry));
  return html('form.filters', {role: 'search', onsubmit: go, onchange: event => event.target.name === 'q' || go(event)},
    html('input', {id: 'q', name: 'q', type: 'search', value: parameters.q, spellcheck: 'false', autocapitalize: 'off',
      placeholder: 'Prefix, address, AS, or origin AS65005', 'aria-label': 'Search'}),
    html('button', 'Search'),
    select('state', 'Any verdict', STATES),
    status.routers.length > 1 && select('router', 'Any router', named(status.routers, ({name}) => [name, name])),
    select('peer', 'Any neighbour', named(peers, ({peer, peerAs}) => [peer, `${peer} AS${peerAs}`])),
    select('view', 'Checked view', VIEWS));
}

function findings(path) {
  const all = [
    path.rov !== 'notfound' && badge(path.rov === 'valid' ? 'quiet' : 'bad', 'ROV ' + path.rov),
    path.aspa === 'invalid' && badge('bad', 'ASPA invalid'),
    path.alerts.filter(alert => alert.kind !== 'aspa').map(alert => grade(alert.grade, alert.kind)),
    path.stale && badge('warn', 'stale'),
  ].flat().filter(Boolean);
  return all.length > 0 ? html('div.badges', all) : NONE;
}

function results({paths, next, error, searching}, {parameters, status}) {
  if (error) return empty(error.replace(/^(within|covering|as|origin): /, ''));
  if (paths.length === 0) return empty(searching ? `Searching, now at ${next.split(',')[1]}…` : 'No path matches.');
  return table([
    ['Prefix', path => [prefixLink(path.prefix), path.pathId > 0 && html('small', 'path ' + path.pathId)], 'lead'],
    ['Verdict', path => verdict(path.state)],
    status.routers.length > 1 && ['Router', path => path.router],
    ['Neighbour', path => html('span.mono', peerName(path))],
    parameters.view && ['View', path => path.view],
    ['AS path', path => html('span.as-path', path.asPath || NONE), 'wide'],
    ['Checks', findings],
    ['Round trip', path => millis(path.rttMs), 'number'],
    ['Reason', path => (path.state === 'notrequested' ? html('span.soft', path.reason) : path.reason), 'wide.prose'],
  ], paths);
}

export const routes = {
  title: 'Routes',

  async load({q = '', state, router, peer, view, from}, progress) {
    const peers = (await get('peers')).filter(each => each.peerKind === 'neighbor');
    const filter = {...understand(q.trim()), state, router, peer, view};
    const found = {peers, paths: [], next: from};
    do {
      const page = await tryGet('search', {...filter, from: found.next, limit: PAGE - found.paths.length});
      if (page.error) return {...found, next: null, error: page.error};
      found.paths.push(...page.paths);
      found.next = page.next;
    } while (found.next && found.paths.length < PAGE && progress({...found, searching: true}));
    return found;
  },

  draw(found, page) {
    const {parameters} = page;
    return [
      heading('Routes'),
      filters(page, found.peers),
      card(null, null, results(found, page)),
      html('div.pager',
        html('span.soft', found.paths.length > 0 && plural(found.paths.length, 'path') + (found.searching ? ' so far…' : found.next ? ' on this page' : '')),
        parameters.from && html('a.button', {href: link('routes', {...parameters, from: null})}, 'First page'),
        found.next && !found.searching && html('a.button', {href: link('routes', {...parameters, from: found.next}), rel: 'next'}, 'Next page')),
    ];
  },
};
