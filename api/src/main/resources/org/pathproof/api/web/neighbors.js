// Each neighbour's health and round trips.

import {get} from './api.js';
import {sparkline, verdictBar} from './charts.js';
import {html} from './dom.js';
import {NONE, count, duration, millis, peerName, plural} from './format.js';
import {badge, card, empty, heading, link, table} from './widgets.js';

const MOST_SHOWN = 300;

/** From worst to best. A few dead prefixes are normal, and say little about the neighbour. */
const HEALTH = [
  ['failing', 'bad', ({verdicts}) => verdicts.invalid > verdicts.valid],
  ['down', 'bad', ({state}) => state === 'down'],
  ['degraded', 'warn', ({verdicts}) => 19 * verdicts.invalid > verdicts.valid],
  ['healthy', 'good', ({verdicts}) => verdicts.valid > 0],
  ['up', 'quiet', () => true],
];

const rank = peer => HEALTH.findIndex(([, , applies]) => applies(peer));
const key = ({router, peer, distinguisher}) => `${router} ${peer} ${distinguisher}`;

/** The worst first. */
export async function loadNeighbors() {
  const [peers, trends] = await Promise.all([get('peers'), get('trends/peers')]);
  const medians = new Map(trends.peers.map(peer => [key(peer), peer.medianMs]));
  return peers
    .map(peer => ({...peer, trend: medians.get(key(peer)) ?? [], stepSeconds: trends.stepSeconds}))
    .sort((a, b) => rank(a) - rank(b));
}

function health(peer) {
  const [name, tone] = HEALTH[rank(peer)];
  return [badge(tone, name), peer.downReason && html('small', peer.downReason)];
}

function verdicts({router, peer, verdicts: counts}) {
  const states = ['valid', 'pending', 'invalid'].filter(state => counts[state] > 0);
  return states.length === 0 ? NONE : [verdictBar(counts), html('small', states.map((state, i) =>
    [i > 0 && ', ', html('a', {href: link('routes', {router, peer, state})}, `${count(counts[state])} ${state}`)]))];
}

function trend({trend: values, stepSeconds}) {
  const known = values.filter(value => value !== null);
  return known.length < 2 ? NONE : sparkline(values,
    `${millis(Math.min(...known))} to ${millis(Math.max(...known))} in the last ${duration(values.length * stepSeconds)}`);
}

export function neighborTable(peers, status) {
  return peers.length === 0 ? empty('No router has reported a neighbour yet.') : table([
    ['Neighbour', peer => [
      html('a.mono', {href: link('routes', {router: peer.router, peer: peer.peer})}, peerName(peer)),
      html('small', [peer.peerAs > 0 && 'AS' + peer.peerAs, status.routers.length > 1 && 'on ' + peer.router].filter(Boolean).join(' ')),
    ], 'lead'],
    ['Health', health],
    ['Paths', peer => count(peer.routes), 'number'],
    ['Verdicts', verdicts, 'wide'],
    ['Probes failed', ({probes}) => (probes ? `${probes.failed} of ${probes.count}` : NONE), 'number'],
    ['Round trip', ({probes}) => [millis(probes?.medianMs), probes?.p95Ms ? html('small', 'p95 ' + millis(probes.p95Ms)) : null], 'number'],
    ['Trend', trend],
  ], peers);
}

export const neighbors = {
  title: 'Neighbours',
  load: loadNeighbors,

  draw(peers, {status, memory, redraw}) {
    const wanted = (memory.filter ?? '').trim().toLowerCase();
    const found = peers.filter(peer => `${peerName(peer)} as${peer.peerAs} ${peer.router}`.toLowerCase().includes(wanted));
    const oninput = event => {
      memory.filter = event.target.value;
      redraw();
    };
    return [
      heading('Neighbours', html('input', {type: 'search', placeholder: 'Address, AS or router', 'aria-label': 'Filter', oninput})),
      card(null, null, wanted && found.length === 0 ? empty('No neighbour matches.') : neighborTable(found.slice(0, MOST_SHOWN), status)),
      html('p.soft', found.length > MOST_SHOWN && `These are the worst ${MOST_SHOWN} of ${plural(found.length, 'session')}. `,
        'A neighbour is degraded if over 5% of its verdicts are invalid, and failing if most are. Probes are its latest 100.'),
    ];
  },
};
