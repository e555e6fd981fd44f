// The page of a result: what its panel says of a node, and the members of a cluster.
//
// A node's details are its trajectory, how many other nodes have the same one, and then an id and a
// distance for each of its most similar nodes. sections/lookup.c writes them.
/* global make, makeSvg, all, rounded, counted, pathThrough */
/* global data, nodeById, nodeButton, shellWord, listItem, startSearch */
'use strict';

const CHART = { width: 350, height: 150, left: 50, right: 14, top: 20, bottom: 22 };
const CHOSEN_COLOR = '#e0218a';

// Each value is two digits in base 36, from `low` to `high`.
function decodeTrajectory([low, high, digits]) {
  return digits.match(/../g).map(pair => low + ((high - low) * parseInt(pair, 36)) / (36 * 36 - 1));
}

function colorOf(cluster) {
  return data.colors[Math.min(cluster, data.colors.length) - 1];
}

function swatch(cluster) {
  return make('span', { class: 'swatch', style: `background:${colorOf(cluster)}` });
}

function drawTrajectory(own, median, color) {
  const { width, height, left, right, top, bottom } = CHART;
  const both = [...own, ...(median || [])];
  const [low, high] = [Math.min(...both), Math.max(...both)];
  const x = place => left + (width - left - right) * place;
  const y = value => top + (height - top - bottom) * (high > low ? (high - value) / (high - low) : 0.5);
  const text = (words, at, level, anchor) => makeSvg('text', { x: at, y: level, 'text-anchor': anchor }, words);
  const line = (values, stroke, dashes) => {
    const d = pathThrough(values.map((value, i) => [x(data.places[i]), y(value)]), data.starts);
    const pen = { stroke, 'stroke-width': 2, 'stroke-linejoin': 'round', 'stroke-dasharray': dashes };
    return makeSvg('path', { d, fill: 'none', ...pen });
  };
  const axes = `M${left} ${top - 4}V${height - bottom + 4}H${width - right}`;
  return makeSvg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, width, role: 'img', 'aria-label': 'Trajectory', 'font-size': 12 },
    makeSvg('path', { d: axes, stroke: '#555', fill: 'none' }),
    [...new Set([low, high])].map(value => text(rounded(value, 2), left - 4, y(value) + 4, 'end')),
    data.ticks.map(([step, place]) => text(step, x(place), height - 4, 'middle')),
    data.parts.map(([label, place]) => text(label, x(place), 11, 'middle')),
    median ? line(median, color, '4 3') : [],
    line(own, CHOSEN_COLOR, 'none'),
  );
}

function factsOf(node) {
  const facts = [];
  if ('in' in node) facts.push(['Edges', `${counted(node.in)} in, ${counted(node.out)} out`]);
  else facts.push([data.directed ? 'Edges out' : 'Edges', counted(node.out)]);
  if ('core' in node) facts.push(['Core number', String(node.core)]);
  facts.push(['δ', rounded(node.delta)]);
  if ('z' in node) {
    facts.push(['Against chance', `z = ${rounded(node.z, 3)}, p = ${rounded(node.p, 3)}, q = ${rounded(node.q, 3)}`]);
  }
  if ('stability' in node) facts.push(['Stability', rounded(node.stability, 3)]);
  if ('response' in node) facts.push(['Response', `1 − r = ${rounded(node.response)}`]);
  return make('dl', {}, facts.flatMap(([name, value]) => [make('dt', {}, name), make('dd', {}, value)]));
}

function roleOf(node) {
  if (!node.cluster) return [];
  const kind = document.querySelector(`.card[data-cluster="${node.cluster}"] .kind`);
  const button = make('button', { 'data-cluster': node.cluster }, swatch(node.cluster), make('b', {}, `Cluster ${node.cluster}`));
  return make('p', {}, button, kind ? `: ${kind.textContent}` : '');
}

function similarTable(pairs, twins) {
  const cells = (tag, ...contents) => make('tr', {}, contents.map(content => make(tag, {}, content)));
  const rows = pairs.map(([other, distance]) =>
    cells('td', nodeButton(other), [other.cluster, swatch(other.cluster)], rounded(distance, 3)));
  const same = `${counted(twins)} other node${twins === 1 ? ' has' : 's have'} the same trajectory.`;
  return [
    make('table', {}, cells('th', 'most similar', 'cluster', data.distance), rows),
    twins ? make('p', { class: 'caption' }, same) : '',
  ];
}

// The page lies in its result's folder, unless it was given another name or has been moved.
function resultPath() {
  const found = location.protocol === 'file:' && location.pathname.match(/^(.*\.kt)\/report\.html$/);
  return found ? unescapedPath(found[1]) : 'RESULT';
}

function unescapedPath(path) {
  try {
    return decodeURIComponent(path);
  } catch (error) {
    return 'RESULT'; // it is not UTF-8
  }
}

function explainAbsence(name) {
  const command = `kt-report --nodes=${listItem(name)} ${shellWord(resultPath())}`;
  return ['For a page that has it, run ', make('code', {}, command)];
}

function describe(node) {
  const content = [roleOf(node), factsOf(node)].flat();
  if (!node.details) {
    content.push(make('p', {}, 'The page lacks this node\'s trajectory. ', explainAbsence(node.name)));
    return { content, similar: [] };
  }
  const [coded, twins, ...nearest] = node.details;
  const values = decodeTrajectory(coded);
  node.trajectory = { values, places: data.places, starts: data.starts };
  const median = data.medians[node.cluster - 1];
  content.push(
    make('h3', {}, `Trajectory: ${data.values} by step`),
    drawTrajectory(values, median && decodeTrajectory(median), colorOf(node.cluster)),
    median ? make('p', { class: 'caption' }, 'The dashed line is its cluster\'s median.') : '',
  );
  const pairs = nearest.map(([id, distance]) => [nodeById.get(id), distance]);
  if (pairs.length) content.push(...similarTable(pairs, twins));
  return { content, similar: pairs.map(([other]) => other) };
}

// A card names only its best-connected members. This lists all that the page holds.
function listMembers(event) {
  event.stopPropagation();
  const card = event.target.closest('.card');
  const degree = node => node.out + (node.in || 0);
  const members = [...nodeById.values()].filter(node => node.cluster === Number(card.dataset.cluster));
  members.sort((a, b) => degree(b) - degree(a) || a.id - b.id);
  const absent = Number(card.dataset.size) - members.length;
  const comma = i => (absent || i + 1 < members.length ? ',' : '');
  const list = members.flatMap((node, i) => [make('span', {}, nodeButton(node), comma(i)), ' ']);
  const rest = absent ? `and ${counted(absent)} more in nodes.tsv` : '';
  card.querySelector('.members').replaceChildren(make('div', {}, list, rest));
}

for (const button of all('.more')) button.addEventListener('click', listMembers);
startSearch({ describe, explainAbsence, noSuchNode: 'No node has that name.' });
