// Marks a cluster, or a node, in every figure.
//
// What belongs to a cluster has `data-cluster`; a link between two also has `data-partner`.
// A figure has a group of class `marks` for nodes. Its `data-area` is the left, top, width and
// height of the plot. Its `data-x` and `data-y` each give a field of the node, the two ends of the
// axis, and whether that is `log` or `linear`.
/* global makeSvg, all */
/* exported toggleCluster, markNodes, pathThrough */
'use strict';

const RING_RADII = { chosen: 8, similar: 5 };
let markedCluster = null;

function markCluster(cluster) {
  markedCluster = cluster;
  for (const element of all('main [data-cluster]')) {
    const own = element.dataset.cluster === cluster || element.dataset.partner === cluster;
    element.classList.toggle('marked', own);
    element.classList.toggle('dim', cluster !== null && !own);
  }
  const button = document.getElementById('unmark');
  button.hidden = cluster === null;
  button.textContent = `Cluster ${cluster} ×`;
}

// Cluster 0 stands for all those that a figure does not tell apart.
function toggleCluster(cluster) {
  markCluster(cluster === markedCluster || cluster === '0' ? null : cluster);
}

function axisOf(description) {
  if (!description) return null;
  const [field, low, high, scale] = description.split(' ');
  const coordinate = value => (scale === 'log' ? Math.log10(value) : value);
  return { field, share: value => (value === null ? NaN : (coordinate(value) - low) / (high - low)) };
}

// `points` are pairs of pixels. A line begins at each index in `starts`.
function pathThrough(points, starts) {
  return points.map(([x, y], i) => `${starts.includes(i) ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
}

// The tag and the attributes of a node's mark; null if it has no place in this figure.
function shapeOf(layer, node, kind) {
  const [left, top, width, height] = layer.dataset.area.split(' ').map(Number);
  const [x, y] = [axisOf(layer.dataset.x), axisOf(layer.dataset.y)];
  const across = share => left + width * share;
  const up = share => top + height * (1 - Math.min(Math.max(share, 0), 1));
  if (y && y.field === 'trajectory') {
    const panel = layer.closest('[data-cluster]');
    if (kind !== 'chosen' || !node.trajectory) return null;
    if (panel && Number(panel.dataset.cluster) !== node.cluster) return null;
    const { values, places, starts } = node.trajectory;
    const points = values.map((value, i) => [across(places[i]), up(y.share(value))]);
    return ['path', { d: pathThrough(points, starts) }];
  }
  const [xShare, yShare] = [x, y].map(axis => (axis ? axis.share(node[axis.field]) : 0));
  if (![xShare, yShare].every(share => share > -0.01 && share < 1.01)) return null;
  if (x && y) return ['circle', { cx: across(xShare), cy: up(yShare), r: RING_RADII[kind] }];
  if (kind !== 'chosen') return null;
  return ['path', { d: x ? `M${across(xShare)} ${top}v${height}` : `M${left} ${up(yShare)}h${width}` }];
}

function drawMark(layer, node, kind) {
  const shape = shapeOf(layer, node, kind);
  if (!shape) return;
  const [tag, attributes] = shape;
  if (kind === 'chosen') layer.append(makeSvg(tag, { ...attributes, class: 'halo' }));
  layer.append(makeSvg(tag, { ...attributes, class: kind }));
}

// Null for `chosen` removes all marks.
function markNodes(chosen, similar) {
  for (const layer of all('.marks')) {
    layer.replaceChildren();
    for (const node of similar) drawMark(layer, node, 'similar');
    if (chosen) drawMark(layer, chosen, 'chosen');
  }
  for (const name of all('button[data-node]')) {
    name.classList.toggle('chosen', chosen !== null && Number(name.dataset.node) === chosen.id);
  }
}

document.getElementById('unmark').addEventListener('click', () => markCluster(null));
