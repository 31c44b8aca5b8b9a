// Incidents, and the alerts of one.

import {get} from './api.js';
import {html} from './dom.js';
import {NONE, count, peerName, sentence} from './format.js';
import {badge, card, choices, empty, facts, grade, heading, link, moment, notice, prefixLink, since, table} from './widgets.js';

const SCOPES = {current: 'Current', open: 'Open', all: 'All'};
const PAGE = 200;

const state = ({state: name, acknowledgedAt}) =>
  html('div.badges', badge(name === 'open' ? 'warn' : 'quiet', name), acknowledgedAt && badge('quiet', 'acknowledged'));

export const incidentTable = items => table([
  ['Incident', item => [html('a', {href: link('incident', {id: item.id})}, sentence(item.title)), html('small', item.detail)], 'lead.prose'],
  ['Grade', item => grade(item.grade)],
  ['State', state],
  ['Kind', item => item.kind],
  ['Prefixes', item => count(item.prefixes), 'number'],
  ['Opened', item => since(item.openedAt), 'number'],
], items);

export const incidents = {
  title: 'Incidents',
  load: ({scope}) => get('incidents', {scope, limit: PAGE}),

  draw: (found, {parameters: {scope = 'current'}}) => [
    heading('Incidents', choices('incidents', {}, 'scope', SCOPES, scope)),
    found.warning && notice('warn', 'Journal', found.warning),
    card(null, null, found.incidents.length > 0 ? incidentTable(found.incidents) : empty('There are none.')),
    html('p.soft', found.more && `These are the first ${PAGE}; 'pathproof alerts' can filter them. `,
      'Current incidents are open or not yet acknowledged.'),
  ],
};

export const incident = {
  title: 'Incident',
  tab: incidents,
  load: ({id, after}) => get('alerts', {incident: id, after, limit: PAGE}),

  draw: ({incident: item, alerts, more}) => [
    heading(sentence(item.title), html('div.badges', grade(item.grade), state(item))),
    card(null, null, facts([
      ['Detail', item.detail],
      item.suspect > 0 && ['Suspect', html('a', {href: link('routes', {q: 'AS' + item.suspect})}, 'AS' + item.suspect)],
      ['Seen on', item.routers.join(', ')],
      ['Opened', moment(item.openedAt)],
      item.closedAt && ['Closed', moment(item.closedAt)],
      item.acknowledgedAt
        ? ['Acknowledged', moment(item.acknowledgedAt), item.note && html('small', item.note)]
        : ['Acknowledge', html('code', `pathproof alerts --ack ${item.id}`)],
    ])),
    card('Alerts', html('span.soft', `${count(item.activeAlerts)} standing`), table([
      ['Prefix', alert => prefixLink(alert.prefix), 'lead'],
      ['Check', alert => [grade(alert.grade, alert.kind), alert.enforced && html('small', 'enforced')]],
      ['State', alert => alert.state],
      ['Neighbour', alert => html('span.mono', peerName(alert) ?? NONE)],
      ['AS path', alert => html('span.as-path', alert.asPath), 'wide'],
      ['Detail', alert => alert.detail, 'wide.prose'],
      ['Raised', alert => since(alert.raisedAt), 'number'],
    ], alerts)),
    more && html('div.pager', html('a.button', {href: link('incident', {id: item.id, after: alerts.at(-1).id})}, 'Next page')),
  ],
};
