// Making elements. A string always becomes text, so no name is ever read as markup.
/* exported make, makeSvg, all, rounded, counted */
'use strict';

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) element.append(child);
  return element;
}

function make(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function makeSvg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function all(selector) {
  return [...document.querySelectorAll(selector)];
}

function rounded(value, digits = 4) {
  if (value === null) return 'NA';
  const tiny = value !== 0 && Math.abs(value) < 1e-4;
  const short = Number(value.toPrecision(digits));
  return tiny ? short.toExponential() : String(short);
}

function counted(count) {
  return count.toLocaleString('en-US');
}
