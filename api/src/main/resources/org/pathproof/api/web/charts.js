// Charts. They are drawn in a box of 100 by 100 that is stretched to fit, so none needs to be measured.

import {html, svg} from './dom.js';
import {clock, count} from './format.js';
import {tone} from './widgets.js';

const SHORTEST_MS = 60_000;
const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumFractionDigits: 1});

const stretched = (selector, attributes, ...parts) =>
  svg(selector, {viewBox: '0 0 100 100', preserveAspectRatio: 'none', ...attributes}, parts);

const trace = corners => corners.map(([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`).join(' ');

/** The least round number that is no smaller, and whose half is whole. */
function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return [1, 1.2, 1.6, 2, 3, 4, 6, 8, 10].map(step => Math.round(step * unit)).find(top => top >= value && top % 2 === 0);
}

/**
 * Each series is [field, label, tone]. The legend reads the last point, or the one under the pointer, which
 * all charts of a view share.
 */
export function timeChart(title, points, series, {memory, redraw}, stacked = false) {
  const times = points.map(point => Date.parse(point.at));
  const end = times.at(-1);
  const start = Math.min(times[0], end - SHORTEST_MS);
  const x = time => (100 * (time - start)) / (end - start);
  const height = (point, layer) =>
    series.slice(stacked ? 0 : layer, layer + 1).reduce((sum, [field]) => sum + point[field], 0);
  const top = roundUp(Math.max(...points.flatMap(point => series.map((_, layer) => height(point, layer)))));
  const edge = layer => points.map((point, i) => [x(times[i]), 100 - (100 * height(point, layer)) / top]);
  const floor = layer => (stacked && layer > 0 ? edge(layer - 1).reverse() : [[100, 100], [x(times[0]), 100]]);

  const distances = times.map(time => Math.abs(x(time) - (memory.pointer ?? 100)));
  const read = distances.indexOf(Math.min(...distances));
  const point = where => {
    memory.pointer = where;
    redraw();
  };
  const onpointermove = ({clientX, currentTarget}) => {
    const box = currentTarget.getBoundingClientRect();
    point((100 * (clientX - box.left)) / box.width);
  };
  const pointing = (memory.pointer ?? null) !== null;
  const label = time => clock(time).slice(0, end - start > 600_000 ? 5 : 8);

  return html('figure.chart',
    html('figcaption', html('h3', title), html('span.soft', pointing && clock(times[read]))),
    html('div.legend', series.map(([field, name, colour]) => html(`span.${colour}`, html('b', count(points[read][field])), name))),
    html('div.scale', [top, top / 2, 0].map(value => html('span', compact.format(value)))),
    stretched('svg.plot', {role: 'img', 'aria-label': title + ' over time', onpointermove, onpointerleave: () => point(null)},
      svg('path.grid', {d: 'M0 0H100M0 50H100M0 100H100'}),
      series.map(([, , colour], layer) => svg(`g.${colour}`,
        svg('polygon', {points: trace([...edge(layer), ...floor(layer)])}),
        svg('polyline', {points: trace(edge(layer))}))).reverse(),
      pointing && svg('path.cursor', {d: `M${x(times[read])} 0V100`})),
    html('div.times', [start, (start + end) / 2, end].map(time => html('span', label(time)))));
}

/** A null value breaks the line. */
export function sparkline(values, label) {
  const top = 1.2 * Math.max(...values) || 1;
  const d = values.map((value, i) => value === null ? '' :
    `${(values[i - 1] ?? null) === null ? 'M' : 'L'}${trace([[(100 * i) / (values.length - 1), 100 - (100 * value) / top]])}h0`);
  return stretched('svg.spark.accent', {role: 'img'}, svg('title', label), svg('path', {d: d.join('')}));
}

/** The shares of the checked paths. Even one path among thousands stays visible. */
export function verdictBar(verdicts) {
  const states = ['valid', 'pending', 'invalid'].filter(state => verdicts[state] > 0);
  const total = states.reduce((sum, state) => sum + verdicts[state], 0);
  let x = 0;
  return stretched('svg.bar', {'aria-hidden': 'true'}, states.map(state => {
    const width = 2 + ((100 - 2 * states.length) * verdicts[state]) / total;
    x += width;
    return svg(`rect.${tone(state)}`, {x: x - width, width, height: 100});
  }));
}
