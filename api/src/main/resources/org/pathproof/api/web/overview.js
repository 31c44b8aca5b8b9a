// Counts, their course over time, and the state of the routers and inputs.

import {get} from './api.js';
import {timeChart} from './charts.js';
import {html} from './dom.js';
import {count, duration, plural} from './format.js';
import {loadNeighbors, neighborTable} from './neighbors.js';
import {badge, card, choices, empty, facts, link, notice, since} from './widgets.js';

const RANGES = {'15m': '15 min', '1h': '1 hour', '1d': '1 day'};
const NEIGHBORS_SHOWN = 6;

const range = parameters => (Object.hasOwn(RANGES, parameters.range) ? parameters.range : '1h');

function tiles({routes, verdicts, steered, incidents}) {
  const tile = (label, value, tone, href) =>
    html(`${href ? 'a' : 'div'}.tile.${value > 0 ? tone : ''}`, {href}, html('span', label), html('b', count(value)));
  return html('div.tiles',
    tile('Paths', routes, '', link('routes')),
    tile('Valid', verdicts.valid, 'good', link('routes', {state: 'valid'})),
    tile('Pending', verdicts.pending, 'warn', link('routes', {state: 'pending'})),
    tile('Invalid', verdicts.invalid, 'bad', link('routes', {state: 'invalid'})),
    tile('Steered', steered, 'accent'),
    tile('Incidents', incidents.open, 'bad', link('incidents')));
}

function charts({points}, page) {
  const invalid = ['invalid', 'invalid', 'bad'];
  return card('Over time', choices('', {}, 'range', RANGES, range(page.parameters)),
    points.length === 0 ? empty('Nothing has been recorded yet.') : html('div.charts',
      timeChart('Checked paths', points, [invalid, ['pending', 'pending', 'warn'], ['valid', 'valid', 'good']], page, true),
      timeChart('Failures', points, [invalid, ['steered', 'steered', 'accent']], page),
      timeChart('All paths', points, [['routes', 'paths', 'quiet']], page)));
}

const connection = isUp => badge(isUp ? 'good' : 'bad', isUp ? 'connected' : 'not connected');

function routerCard(router) {
  const {rtr, bgp, model} = router;
  return card(router.name, html('span.soft', `AS${router.asn} · ${router.address}`), facts([
    router.software && ['Software', router.software],
    [router.input.toUpperCase(), connection(router.connected),
      ` ${plural(router.routes, 'path')} from ${plural(router.neighborsUp, 'neighbour')}`,
      router.staleRoutes > 0 && `, ${count(router.staleRoutes)} stale`],
    ['Feed', rtr ? [connection(rtr.clients.length > 0), ' ' + plural(rtr.records, 'record')] : 'off: the router is told nothing'],
    bgp && ['Session', badge(bgp.state === 'established' ? 'good' : 'bad', bgp.state)],
    router.steering.way !== 'off' && ['Steering', `${router.steering.way}: ${count(router.steered)} of ${plural(router.steering.wanted, 'move')} seen`,
      router.steering.stuck > 0 && badge('bad', `${count(router.steering.stuck)} stuck`),
      router.steering.declined > 0 && badge('warn', `${count(router.steering.declined)} declined`),
      router.steering.unchecked && html('small', router.steering.unchecked)],
    ['Checks', model.learning ? `learning for another ${duration(model.learningSecondsLeft)}` : plural(model.ases, 'AS', 'ASes') + ' known',
      `; ${plural(router.alerts, 'alert')}`],
    router.overrides > 0 && ['Overrides', count(router.overrides)],
  ]));
}

function agentCard({version, startedAt, prober, policy, rpki, journal}) {
  return card('Agent', html('span.soft', `${version} · started `, since(startedAt)), facts([
    ['Probes', prober.enabled ? `${prober.method}; ${count(prober.sent)} sent, ${count(prober.queued)} waiting` : 'off'],
    ['Policy', `pending: ${policy.pending}; invalid: ${policy.invalid}`],
    ['RPKI', rpki.ready ? [plural(rpki.vrps, 'VRP'), plural(rpki.aspas, 'ASPA'), plural(rpki.rpvs, 'RPV')].join(', ') : badge('warn', 'loading'),
      rpki.validatedAt && ['; validated ', since(rpki.validatedAt)]],
    ...rpki.sources.map(source => ['Source',
      source.problem ? badge('bad', 'failing') : source.inUse ? badge('good', 'in use') : badge('quiet', 'spare'),
      ' ' + source.name, source.builtAt && [', as of ', since(source.builtAt)]]),
    ['Journal', journal ? `${(journal.bytes / 1e6).toFixed(1)} MB` : 'off'],
  ]));
}

export const overview = {
  title: 'Overview',

  async load(parameters) {
    const [trends, neighbors] = await Promise.all([get('trends', {range: range(parameters)}), loadNeighbors()]);
    return {trends, neighbors: neighbors.filter(peer => peer.peerKind === 'neighbor')};
  },

  draw({trends, neighbors}, page) {
    const {status} = page;
    const all = neighbors.length > NEIGHBORS_SHOWN && html('a', {href: link('neighbors')}, `All ${count(neighbors.length)}`);
    return [
      html('div.problems', status.problems.map(text => notice('warn', 'Problem', text))),
      tiles(status),
      charts(trends, page),
      card('Neighbours', all, neighborTable(neighbors.slice(0, NEIGHBORS_SHOWN), status)),
      html('div.columns', status.routers.map(routerCard), agentCard(status)),
    ];
  },
};
