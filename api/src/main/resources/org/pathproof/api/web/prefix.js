// One prefix: its paths, the evidence on each, and its history.

import {tryGet} from './api.js';
import {asGraph} from './as-graph.js';
import {html} from './dom.js';
import {STATES, clock, millis, peerName, plural, spelled} from './format.js';
import {timeline} from './history.js';
import {incidentTable} from './incidents.js';
import {routes} from './routes.js';
import {badge, card, empty, facts, grade, heading, link, moment, tone, verdict} from './widgets.js';

const MOST_PATHS = 24;
const SNAPSHOTS = 30;
const WORST_FIRST = ['invalid', 'pending', 'valid', 'notrequested'];
const ASKED_BY = {rpv: 'a signed RPV object', community: "the route's community", target: 'your targets'};

const finding = alert => html('div', grade(alert.grade, alert.kind), ' ', alert.detail, alert.enforced && ' (enforced)');

function probes(path) {
  const outcome = {reached: 'good', 'local-error': 'quiet'};
  return html('ul.probes', [...path.probes].reverse().map((probe, i, all) => html(`li.${outcome[probe.outcome] ?? 'bad'}`,
    html('time', {datetime: probe.at, title: probe.at}, clock(probe.at)),
    probe.rttMs === null && probe.detail === all[i - 1]?.detail
      ? html('span.soft', 'the same')
      : html('span', probe.detail, probe.rttMs !== null && ', ' + millis(probe.rttMs)))));
}

function pathCard(path, showRouter) {
  const {told} = path;
  const communities = [...path.communities, ...path.largeCommunities];
  const title = [verdict(path.state), html('span.mono', peerName(path)), told.steered && badge('accent', 'steered'),
    path.inUse && badge('good', 'in use'), path.stale && badge('warn', 'stale')];
  const aside = [path.peerAs > 0 && 'AS' + path.peerAs, path.pathId > 0 && 'path ' + path.pathId, showRouter && 'on ' + path.router];
  return card(title, html('span.soft', aside.filter(Boolean).join(' ')), facts([
    ['Reason', path.reason, path.since && html('small', `${path.state} since `, moment(path.since))],
    ['AS path', html('span.as-path', path.asPath || 'empty')],
    path.nextHop && ['Next hop', html('span.mono', path.nextHop)],
    communities.length > 0 && ['Communities', html('span.as-path', communities.join(' '))],
    ['Checks', `ROV ${spelled(path.rov)}, ASPA ${path.aspa}, ${path.attestation}`, path.aspa === 'invalid' && html('small', path.aspaDetail),
      path.attestationDetail && html('small', path.attestationDetail), path.alerts.map(finding)],
    path.validator && ['Validator', html('span.mono', path.validator), `, named by ${ASKED_BY[path.source]}`],
    (told.rtr || told.why) && ['Router told', spelled(told.rtr ?? 'nothing'), told.why && html('small', told.why)],
    told.steering && ['Steering', told.steering, told.steeredSince && html('small', 'since ', moment(told.steeredSince))],
    path.probes.length > 0 && ['Probes', probes(path), path.nextProbeAt && html('small', 'next at ' + clock(path.nextProbeAt))],
  ]));
}

function graphCard(paths, total, suspects) {
  const states = Object.keys(STATES).filter(state => paths.some(path => path.state === state));
  const legend = html('div.legend.lines', states.map(state => html(`span.${tone(state)}`, STATES[state])),
    paths.some(path => path.told.steered) && html('span.good.steered', 'steered to'));
  const room = document.querySelector('main').clientWidth - 68;
  return card(total > paths.length ? `The worst ${paths.length} of ${plural(total, 'path')}` : plural(total, 'path'), legend,
    html('div.scroll', asGraph(paths, suspects, room)));
}

export const prefix = {
  title: 'Prefix',
  tab: routes,

  async load(parameters) {
    const explained = await tryGet('explain', {prefix: parameters.prefix});
    const subject = explained.prefix ?? parameters.prefix;
    const [history, found] = await Promise.all([
      tryGet('history', {prefix: subject, limit: SNAPSHOTS}),
      tryGet('incidents', {prefix: subject, scope: 'all', limit: 10}),
    ]);
    return {paths: [], evidence: [], ...explained, subject, history, incidents: found.incidents ?? []};
  },

  draw({subject, paths, evidence, error, history, incidents}, {status}) {
    const several = status.routers.length > 1;
    const badness = path => WORST_FIRST.indexOf(path.state) - (path.alerts.length > 0 ? 0.5 : 0);
    const shown = [...paths].sort((a, b) => badness(a) - badness(b)).slice(0, MOST_PATHS);
    const suspects = new Set([...evidence, ...paths.flatMap(path => path.alerts)].map(alert => alert.suspect));
    return [
      heading(html('span.mono', subject), html('a', {href: link('routes', {q: subject})}, 'With its more-specifics')),
      shown.length > 0 ? graphCard(shown, paths.length, suspects) : card(null, null, empty(error ?? 'No router has a route for it.')),
      html('div.columns', shown.map(path => pathCard(path, several))),
      evidence.length > 0 && card('Other evidence', null, facts(evidence.map(alert => [alert.prefix, finding(alert)]))),
      incidents.length > 0 && card('Incidents', null, incidentTable(incidents)),
      card('History', null, timeline(history, several)),
    ];
  },
};
