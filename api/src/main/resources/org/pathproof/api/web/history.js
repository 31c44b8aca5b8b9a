// The journal's snapshots of a prefix, as what changed from one to the next.

import {html} from './dom.js';
import {dateTime, peerName} from './format.js';
import {badge, empty, grade, moment, notice, verdict} from './widgets.js';

const MOST_CHANGES = 12;
const OCCASIONS = {before: 'as it stood before an alert', last: 'no longer followed after this'};

const name = path => peerName(path) + (path.pathId ? ' path ' + path.pathId : '');

const attributes = path => [
  path.nextHop && 'next hop ' + path.nextHop,
  'ROV ' + path.rov,
  path.med !== null && 'MED ' + path.med,
  path.localPref !== null && 'local preference ' + path.localPref,
  ...path.communities,
  ...path.largeCommunities,
].filter(Boolean).join(', ');

const essence = path =>
  JSON.stringify([path.asPath, path.state, path.reason, path.told.rtr, path.told.steered, path.inUse, path.alerts, attributes(path)]);

function change(path, earlier) {
  return html('li', verdict(path.state), html('span.mono', name(path)), html('span.as-path', path.asPath),
    path.told.steered && badge('accent', 'steered'),
    path.inUse && badge('good', 'in use'),
    path.alerts.map(alert => grade(alert.grade, alert.kind)),
    path.state !== 'notrequested' && html('span.soft', path.reason),
    earlier && earlier.told.rtr !== path.told.rtr && html('span.soft', '· told ' + (path.told.rtr ?? 'nothing')),
    earlier && attributes(earlier) !== attributes(path) && html('span.soft', '· now ' + attributes(path)));
}

function changes(before, paths) {
  const all = [
    ...[...paths].filter(([key, path]) => !before.has(key) || essence(before.get(key)) !== essence(path))
      .map(([key, path]) => change(path, before.get(key))),
    ...[...before].filter(([key]) => !paths.has(key))
      .map(([key, path]) => html('li', badge('quiet', 'gone'), html('span.mono', key), html('span.as-path', path.asPath))),
  ];
  return html('ul', all.slice(0, MOST_CHANGES),
    all.length > MOST_CHANGES && html('li.soft', `and ${all.length - MOST_CHANGES} more`),
    all.length === 0 && html('li.soft', paths.size > 0 ? 'The same paths and verdicts' : 'No paths'));
}

/** The newest first. */
export function timeline({snapshots, gaps, more, warning, error}, showRouters) {
  if (error) return empty(error);
  const latest = new Map();
  const entries = snapshots.map(({router, at, occasion, paths}) => {
    const now = new Map(paths.map(path => [name(path), path]));
    const list = changes((occasion !== 'before' && latest.get(router)) || new Map(), now);
    latest.set(router, now);
    return {at, note: [showRouters && router, OCCASIONS[occasion]].filter(Boolean).join(', '), list};
  });
  entries.push(...gaps.map(({from, until, reason}) =>
    ({at: from, list: html('ul', html('li.soft', `Nothing was recorded ${until ? 'until ' + dateTime(until) : 'after this'}: ${reason}`))})));
  entries.sort((a, b) => Date.parse(a.at) - Date.parse(b.at)).reverse();
  return [
    warning && notice('warn', 'Journal', warning),
    html('ol.timeline', entries.map(({at, note, list}) => html('li', html('div', moment(at), html('small', note)), list))),
    more && html('p.soft', "'pathproof history' has the earlier changes."),
  ];
}
