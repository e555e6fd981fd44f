// Sorts a table by the column whose heading is clicked.
/* global all */
'use strict';

function sortBy(heading) {
  const body = heading.closest('table').tBodies[0];
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  const text = row => row.cells[heading.cellIndex].textContent;
  const known = [...body.rows].filter(row => heading.cellIndex === 0 || text(row).trim() !== 'NA');
  const numeric = known.every(row => isFinite(text(row)));
  const order = (a, b) => (numeric ? text(a) - text(b) : text(a).localeCompare(text(b)));
  for (const other of heading.parentNode.cells) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
  body.prepend(...known.sort((a, b) => sign * order(a, b)));
}

for (const heading of all('th')) heading.addEventListener('click', () => sortBy(heading));
