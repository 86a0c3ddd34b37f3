import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);
const joined = (piece, maxLength, separator = '') =>
  fc.array(piece, { maxLength }).map((pieces) => pieces.join(separator));

export const KEYS = ['a', 'b', 'c', 'fs.cos.s.endpoint', 'fs.cos.threads.max'];
const key = pick(...KEYS);

const xmlText = joined(
  pick(
    'x',
    '7',
    ' ',
    '\n',
    '\r\n',
    '\t',
    'é',
    '😀',
    '&amp;',
    '&#65;',
    '&#x1F600;',
    '&word;',
    '${a}',
    '${b}',
    '${c}',
    '${none}',
    '${env.UNSET:-d}',
    '${',
    '}',
    '>',
  ),
  4,
);
const xmlValue = joined(
  fc.oneof({ weight: 5, arbitrary: xmlText }, pick('<![CDATA[<&]]>', '<!-- c -->', '<b>in</b>', '<?pi x?>')),
  3,
);
const field = fc.oneof(
  key.map((name) => `<name> ${name}\n</name>`),
  xmlValue.map((value) => `<value>${value}</value>`),
  pick(
    '<value/>',
    '<final>true</final>',
    '<final> true</final>',
    '<final>TRUE</final>',
    '<description>d</description>',
    '<source>s</source>',
    '<name/>',
  ),
);
const property = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(key, xmlValue, joined(field, 2))
      .map(
        ([name, value, more]) => `<property><name>${name}</name><value>${value}</value>${more}</property>`,
      ),
  },
  fc
    .tuple(key, xmlText, pick('', ' final="true"'), joined(field, 1))
    .map(
      ([name, value, final, more]) => `<property name="${name}" value='${value}'${final}>${more}</property>`,
    ),
  joined(field, 3).map((fields) => `<property>${fields}</property>`),
);
const item = fc.oneof(
  { weight: 8, arbitrary: property },
  fc.tuple(pick('configuration', 'disabled'), property).map(([name, inner]) => `<${name}>${inner}</${name}>`),
  fc
    .tuple(pick('more.xml', 'none.xml'), property)
    .map(([href, inner]) => `<xi:include href="${href}"><xi:fallback>${inner}</xi:fallback></xi:include>`),
  pick('<xi:include href="more.xml"/>', '<!-- note -->', '&whole;', 'stray text'),
);

const DOCTYPE =
  '<!DOCTYPE configuration [\n<!ENTITY word "w&#33;">\n<!ENTITY whole "<property><name>c</name><value>&word;</value></property>">\n]>';

/** Well-formed site files that use all that Hadoop's reader knows. They may include `more.xml`. */
export const xmlFile = fc
  .tuple(
    pick('', '<?xml version="1.0"?>\n', '\uFEFF<?xml version="1.0" encoding="UTF-8"?>'),
    joined(item, 6, '\n'),
  )
  .map(
    ([head, body]) =>
      `${head}${DOCTYPE}\n<configuration xmlns:xi="http://www.w3.org/2001/XInclude">\n${body}\n</configuration>\n`,
  );
export const XML_PIECES = [
  '<',
  '>',
  '&',
  '"',
  '</property>',
  '<property>',
  '<value>',
  '</name>',
  '<!--',
  '--',
  ']]>',
  '&nbsp;',
  '&#0;',
  '\u0001',
  '<?xml version="1.0"?>',
  '<x:y/>',
  '/',
  ' ',
  '=',
  '<![CDATA[',
];

export const PROPERTIES_PIECES = [
  '\\',
  '\\\n',
  '\\\r\n',
  '\n',
  '\r',
  ' ',
  '\t',
  '\f',
  '=',
  ':',
  '#',
  '!',
  '\\u00e9',
  '\\u12',
  '\\t',
  '\\n',
  '\\ ',
  '\\\\',
  'é',
  'x',
  '"',
  '${a}',
  '\u00a0',
];
const line = fc
  .tuple(
    pick('', ' ', '#', '\t!'),
    key,
    pick(' ', '=', ' : ', '\t', ''),
    joined(pick(...PROPERTIES_PIECES), 4),
  )
  .map(([lead, name, ...rest]) => `${lead}spark.hadoop.${name}${rest.join('')}`);
export const propertiesFile = fc
  .tuple(pick('', '', '\uFEFF'), joined(line, 6, '\n'))
  .map((parts) => parts.join(''));

/** The same files after a slip or two: a piece typed in, or some characters cut out. `from` spares the beginning. */
export function brokenText(files, pieces, from = () => 0) {
  const slip = fc.tuple(fc.noBias(fc.nat({ max: 9999 })), fc.nat({ max: 3 }), pick('', ...pieces));
  return fc.tuple(files, fc.array(slip, { minLength: 1, maxLength: 2 })).map(([file, slips]) =>
    slips.reduce((text, [where, cut, piece]) => {
      const at = from(text) + (where % (text.length - from(text) + 1));
      return (text.slice(0, at) + piece + text.slice(at + cut)).toWellFormed();
    }, file),
  );
}
