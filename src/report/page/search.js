// Finds a node by its name or by a click, and shows it in a panel.
//
// The page's data has `total`, the count of all nodes; `records`, an array for each node that the
// page holds, with the values that `fields` names; and `details`, an array for each of those that it
// holds more of, which begins with the node's id.
/* global make, counted, toggleCluster, markNodes */
/* exported data, nodeById, nodeButton, shellWord, listItem, startSearch */
'use strict';

const MOST_MATCHES = 8;
const LONGEST_SHOWN_NAME = 80;

const data = JSON.parse(document.getElementById('data').textContent);
const nodeById = new Map();
for (const record of data.records) {
  const node = Object.fromEntries(data.fields.map((field, i) => [field, record[i]]));
  nodeById.set(node.id, { ...node, folded: node.name.toLowerCase() });
}
for (const [id, ...details] of data.details) nodeById.get(id).details = details;

function shortened(name) {
  const characters = [...name];
  if (characters.length <= LONGEST_SHOWN_NAME) return name;
  return `${characters.slice(0, LONGEST_SHOWN_NAME).join('')}…`;
}

function nodeButton(node) {
  return make('button', { type: 'button', 'data-node': node.id }, shortened(node.name));
}

function shellWord(text) {
  return /^[\w./][\w./-]*$/.test(text) ? text : `'${text.replace(/'/g, '\'\\\'\'')}'`;
}

// As the value of an option that takes names with commas between.
function listItem(name) {
  return shellWord(name.replace(/,/g, '\\,'));
}

// The node that a text names beyond doubt, and all that it may mean, the likeliest first.
function findNodes(text) {
  const folded = text.trim().toLowerCase();
  const matches = [...nodeById.values()].filter(node => node.folded.includes(folded));
  const position = node => node.folded.indexOf(folded);
  matches.sort((a, b) => position(a) - position(b) || a.name.length - b.name.length || a.id - b.id);
  const alike = matches.filter(node => node.folded === folded);
  const named = matches.find(node => node.name === text) || (alike.length === 1 ? alike[0] : null);
  return { named, matches };
}

// `page.describe(node)` gives the panel's `content`, and the `similar` nodes to mark.
// `page.explainAbsence(name)` says how to get a node that the page lacks.
function startSearch(page) {
  const form = document.getElementById('search');
  const input = form.querySelector('input');
  const list = document.getElementById('matches');
  const panel = document.getElementById('found');

  function close() {
    panel.hidden = true;
    markNodes(null, []);
  }

  function show(node) {
    const { content, similar } = page.describe(node);
    const closer = make('button', { class: 'close', 'aria-label': 'Close' }, '×');
    closer.addEventListener('click', close);
    const heading = make('summary', {}, make('bdi', {}, shortened(node.name)));
    panel.replaceChildren(closer, make('details', { open: '' }, heading, content));
    panel.hidden = false;
    panel.scrollTop = 0;
    markNodes(node, similar);
  }

  function explain(name) {
    if (nodeById.size === data.total) return make('p', {}, page.noSuchNode);
    const held = `The page holds ${counted(nodeById.size)} of ${counted(data.total)}, and none has that name. `;
    return make('p', {}, held, page.explainAbsence(name));
  }

  function search() {
    const text = input.value;
    const { named, matches } = text ? findNodes(text) : { named: null, matches: [] };
    const others = matches.filter(node => node !== named);
    list.replaceChildren(...others.slice(0, MOST_MATCHES).map(nodeButton));
    if (others.length > MOST_MATCHES) {
      list.append(make('p', { class: 'caption' }, `and ${counted(others.length - MOST_MATCHES)} more`));
    }
    if (text && !named) list.append(explain(text));
    list.hidden = !list.firstChild;
    if (named) show(named);
    else close();
    return named;
  }

  function click(event) {
    const target = event.target.closest('[data-node], [data-cluster]');
    if (target || !form.contains(event.target)) list.hidden = true;
    if (!target) return;
    const node = nodeById.get(Number(target.dataset.node));
    if (node) show(node);
    else if (target.dataset.cluster) toggleCluster(target.dataset.cluster);
  }

  function moveFocus(step) {
    const stops = [input, ...list.querySelectorAll('button')];
    const next = stops[stops.indexOf(document.activeElement) + step];
    if (next) next.focus();
  }

  input.addEventListener('input', search);
  form.addEventListener('submit', event => {
    event.preventDefault();
    if (search()) list.hidden = true;
  });
  form.addEventListener('keydown', event => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    moveFocus(step);
  });
  document.addEventListener('click', click);
  document.addEventListener('keydown', event => {
    if (event.key !== 'Escape') return;
    list.hidden = true;
    close();
    toggleCluster(null);
  });
  form.hidden = false;
  document.body.classList.add('scripted');
}
