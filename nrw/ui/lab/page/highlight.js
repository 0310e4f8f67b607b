// Colours for a program's text. This is only a guide for the eye: the server does the reading.

import { el } from "./dom.js";

const BLOCK = String.raw`\/\*[^]*?(?:\*\/|$)`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const CAPITALISED = String.raw`[\p{Lu}_][\p{L}\p{N}_']*`;
const words = (list) => String.raw`(?:${list.replaceAll(" ", "|")})(?![\p{L}\p{N}_'-])`;

const LANGUAGES = {
  kites: { comment: String.raw`\/\/.*|${BLOCK}`, keyword: String.raw`#\w+`, string: STRING, arrow: "--?>|→", variable: CAPITALISED },
  wst: { keyword: words("VAR RULES THEORY STRATEGY COMMENT CONDITIONTYPE SIG"), arrow: "->=?|==" },
  ari: { comment: ";.*", keyword: words("format fun rule sort meta-info"), string: STRING },
  xtc: { comment: "<!--[^]*?(?:-->|$)", keyword: String.raw`<[\/?]?\w+|[\/?]?>`, string: STRING },
  rec: { comment: "[#%].*", keyword: words("REC-SPEC END-SPEC SORTS CONS OPNS VARS RULES EVAL if and-if"), arrow: "->|<>|=" },
  prolog: { comment: `%.*|${BLOCK}`, string: String.raw`${STRING}|0'.|'[^'\n]*'`, arrow: ":-|-->|!", variable: CAPITALISED },
  curry: {
    comment: String.raw`--.*|\{-[^]*?(?:-\}|$)`,
    string: String.raw`${STRING}|'(?:[^'\\\n]|\\.)'`,
    keyword: words("data type newtype import module where let in free if then else case fcase of do deriving infix infixl infixr"),
    arrow: String.raw`=:<?=|->|::|[=|?]`,
    variable: CAPITALISED,
  },
};

export function highlighted(text, format) {
  const kinds = Object.entries(LANGUAGES[format] ?? {});
  const groups = kinds.map(([kind, pattern]) => `(?<${kind}>${pattern})`);
  // The last alternative takes whole names, so that nothing is found in the middle of one.
  const tokens = new RegExp([...groups, String.raw`[\p{L}\p{N}][\p{L}\p{N}_']*`].join("|"), "gu");
  const result = document.createDocumentFragment();
  let done = 0;
  for (const match of text.matchAll(tokens)) {
    const kind = kinds.find(([name]) => match.groups[name])?.[0];
    if (!kind) continue;
    result.append(text.slice(done, match.index), el("span", { class: kind }, match[0]));
    done = match.index + match[0].length;
  }
  result.append(text.slice(done));
  return result;
}
