// The page of a screen: what its panel says of a perturbed node or set.
//
// Its details are a name and an effect for each of the nodes that it changes most.
/* global make, rounded, counted, data, listItem, startSearch */
'use strict';

function explainAbsence(name) {
  const options = `--nodes=${listItem(name)} --effects effects.tsv`;
  return ['For a node\'s effects, run kt-screen again with ', make('code', {}, options)];
}

function effectsTable(effects) {
  const cells = (tag, ...contents) => make('tr', {}, contents.map(content => make(tag, {}, content)));
  const signed = effect => (effect > 0 ? '+' : '') + rounded(effect, 3);
  const rows = effects.map(([name, effect]) => cells('td', make('bdi', {}, name), signed(effect)));
  return make('table', {}, cells('th', data.effectsHeading, 'effect'), rows);
}

function describe(node) {
  const facts = [
    ['Rank', `${counted(node.rank)} of ${counted(data.total)}`],
    ['Influence', rounded(node.influence)],
    [data.degreeName, counted(node.degree)],
  ];
  if (node.size !== null) facts.push(['Nodes in the set', counted(node.size)]);
  const content = [make('dl', {}, facts.flatMap(([name, value]) => [make('dt', {}, name), make('dd', {}, value)]))];
  if (!node.details) {
    const remedy = node.size === null ? explainAbsence(node.name) : 'The option --effects writes them.';
    content.push(make('p', {}, 'The page lacks its effects. ', remedy));
  } else {
    content.push(node.details.length ? effectsTable(node.details) : make('p', {}, 'It has no effect.'));
  }
  return { content, similar: [] };
}

startSearch({ describe, explainAbsence, noSuchNode: 'Nothing of that name was perturbed.' });
