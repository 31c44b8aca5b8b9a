// Draws the paths of a prefix as a graph, from our routers to the origin. An AS that paths share is drawn once.

import {svg} from './dom.js';
import {STATES, peerName} from './format.js';
import {link, tone} from './widgets.js';

const MOST_HOPS = 10;
const BOX = {width: 108, height: 42};
const LANE = 5;

/** The hops of a path without prepends, each with its `times`. A set or a confederation is one hop. */
function hopsOf(asPath) {
  const hops = [];
  for (const word of asPath.match(/[{([].*?[})\]]|\d+/g) ?? []) {
    if (hops.at(-1)?.id === word) hops.at(-1).times++;
    else if (/^\d/.test(word)) hops.push({id: word, asn: word, label: 'AS' + word, times: 1});
    else hops.push({id: word, label: word.startsWith('{') ? 'AS set' : 'confed.', title: word});
  }
  const hidden = hops.length - MOST_HOPS + 1;
  if (hidden > 1) hops.splice(MOST_HOPS / 2, hidden, {id: asPath, label: hidden + ' more', title: asPath});
  return hops;
}

function connect(paths) {
  const nodes = new Map();
  const edges = new Map();
  paths.forEach((path, row) => {
    const hops = [{id: 'router ' + path.router, label: path.router, isRouter: true}, ...hopsOf(path.asPath)];
    const chain = hops.map(hop => {
      if (!nodes.has(hop.id)) nodes.set(hop.id, {...hop, rows: [], next: new Set(), layer: 0});
      const node = nodes.get(hop.id);
      node.rows.push(row);
      node.times = Math.max(node.times ?? 1, hop.times ?? 1);
      return node;
    });
    chain.at(-1).isOrigin = true;
    chain.slice(1).forEach((to, i) => {
      const id = `${chain[i].id}>${to.id}`;
      if (!edges.has(id)) edges.set(id, {from: chain[i], to, rows: [], paths: [], bends: []});
      edges.get(id).rows.push(row);
      edges.get(id).paths.push(path);
    });
  });
  return {nodes: [...nodes.values()], edges: [...edges.values()]};
}

function reaches(from, to) {
  const found = new Set([from]);
  found.forEach(node => node.next.forEach(next => found.add(next)));
  return found.has(to);
}

/** Puts each node behind all that lead to it. An edge that would close a cycle is turned round. */
function layOut({nodes, edges}) {
  for (const edge of edges) {
    if (reaches(edge.to, edge.from)) [edge.from, edge.to] = [edge.to, edge.from];
    edge.from.next.add(edge.to);
  }
  nodes.forEach(() => edges.forEach(({from, to}) => (to.layer = Math.max(to.layer, from.layer + 1))));
  const last = Math.max(...nodes.map(node => node.layer));
  nodes.filter(node => node.next.size === 0 && !node.isRouter).forEach(node => (node.layer = last));
  // A long edge takes a place in each layer that it passes, and so never runs behind a box.
  for (const edge of edges) {
    for (let layer = edge.from.layer + 1; layer < edge.to.layer; layer++) edge.bends.push({layer, rows: edge.rows});
  }
  const mean = ({rows}) => rows.reduce((sum, row) => sum + row) / rows.length;
  const places = [...nodes, ...edges.flatMap(edge => edge.bends)].sort((a, b) => mean(a) - mean(b));
  return Array.from({length: last + 1}, (_, layer) => places.filter(place => place.layer === layer));
}

/** One line for each verdict among the paths that share the edge. */
function drawEdge({from, to, bends, paths}, at, reach) {
  const states = Object.keys(STATES).filter(state => paths.some(path => path.state === state));
  return states.map((state, lane) => {
    const mine = paths.filter(path => path.state === state);
    const aside = (lane - (states.length - 1) / 2) * LANE;
    const stops = [from, ...bends, to];
    const d = stops.slice(1).map((stop, i) => {
      const [start, end] = [stops[i].along + reach, stop.along - reach];
      const [before, after] = [stops[i].across + aside, stop.across + aside];
      const middle = (start + end) / 2;
      return `${i ? 'L' : 'M'}${at(start, before)}C${at(middle, before)} ${at(middle, after)} ${at(end, after)}`;
    });
    return svg(`path.edge.${tone(state)}.${mine.some(path => path.told.steered) ? 'steered' : ''}`, {d: d.join('')},
      svg('title', mine.map(path => `${STATES[state]} from ${peerName(path)}: ${path.asPath}`).join('\n')));
  });
}

function drawNode(node, [x, y], isSuspect) {
  const role = node.isRouter ? 'router' : isSuspect ? 'suspect' : node.isOrigin ? 'origin' : '';
  const note = [role, node.times > 1 && '×' + node.times].filter(Boolean).join(' ');
  return svg(`${node.asn ? 'a' : 'g'}.node.${role}`, {href: node.asn && link('routes', {q: node.label})},
    svg('title', node.title ?? node.label),
    svg('rect', {x: x - BOX.width / 2, y: y - BOX.height / 2, ...BOX, rx: 8}),
    svg('text', {x, y: y + (note ? -2 : 5)}, node.label.length > 12 ? node.label.slice(0, 11) + '…' : node.label),
    note && svg('text.note', {x, y: y + 13}, note));
}

/** It runs left to right if that fits the width, and else from the top down. */
export function asGraph(paths, suspects, room) {
  const graph = connect(paths);
  const layers = layOut(graph);
  const widest = Math.max(...layers.map(layer => layer.length));
  const upright = layers.length * (BOX.width + 40) > room;
  const [depth, breadth] = upright ? [BOX.height, BOX.width] : [BOX.width, BOX.height];
  const step = upright ? depth + 40 : Math.min(depth + 110, room / layers.length);
  const spacing = breadth + (upright ? 8 : 22);
  layers.forEach((layer, i) => layer.forEach((place, k) => {
    place.along = i * step + depth / 2 + 2;
    place.across = (k + 0.5 + (widest - layer.length) / 2) * spacing;
  }));
  const at = (along, across) => (upright ? [across, along] : [along, across]);
  const [width, height] = at((layers.length - 1) * step + depth + 4, widest * spacing);
  // A graph that is a little too wide shrinks; a much wider one scrolls.
  const scale = Math.max(0.6, Math.min(1, room / width));
  return svg('svg.graph', {viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale, 'aria-label': 'The AS paths'},
    graph.edges.map(edge => drawEdge(edge, at, depth / 2)),
    graph.nodes.map(node => drawNode(node, at(node.along, node.across), suspects.has(Number(node.asn)))));
}
