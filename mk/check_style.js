// Checks the syntax of style sheets, and each value against its property. Usage: check_style.js FILE...
'use strict';

const fs = require('fs');
const css = require('css-tree');

function complain(path, line, message) {
  console.error(`${path}:${line}: ${message}`);
  process.exitCode = 1;
}

for (const path of process.argv.slice(2)) {
  const onParseError = error => complain(path, error.line, error.message);
  const sheet = css.parse(fs.readFileSync(path, 'utf8'), { positions: true, onParseError });
  // The library takes a length from calc(), but does not know that min() and max() give one too.
  for (const call of css.findAll(sheet, node => node.type === 'Function' && /^(min|max)$/.test(node.name))) {
    call.name = 'calc';
  }
  css.walk(sheet, {
    visit: 'Declaration',
    enter(declaration) {
      const { error } = css.lexer.matchDeclaration(declaration);
      if (error) complain(path, declaration.loc.start.line, `${declaration.property}: ${error.rawMessage || error.message}`);
    },
  });
}
