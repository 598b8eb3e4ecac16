// How deep a text nests, judged without parsing it: parsers recurse, and a native one dies of it.

export interface Nesting {
  /** The most brackets that are open at once. */
  brackets: number;
  /** An estimate from above of a parser's depth. It also counts chains, such as `a ? b : c ? ...`. */
  depth: number;
}

const DEPTH_OF_BRACKET = 3;
const TEXT = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\$]|\\.)*`/y;
const ELSE = /else\b/y;
const COMMENT = /\/[/*]/y;
const DECLARATION = /\s*(?:const|let|var|export|import|return|interface|type) /y;

function endOf(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function isWordCharacter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code > 126;
}

let last: { text: string; nesting: Nesting } | undefined;

/** The command asks about a file just before the parser does. */
export function nestingOf(text: string): Nesting {
  if (last?.text !== text) last = { text, nesting: measure(text) };
  return last.nesting;
}

function measure(text: string): Nesting {
  const most = { brackets: 0, depth: 0 };
  const outer: { floor: number; angles: number; depth: number }[] = [];
  // A comma ends an expression, but neither a list of type arguments nor a JSX element.
  let [floor, angles, depth] = [0, 0, 0];
  let isAfterStatement = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 32) continue;
    if (isAfterStatement && code > 32 && code < 127 && !(code === 47 && endOf(COMMENT, text, at))) {
      isAfterStatement = false;
      if (code !== 101 || !endOf(ELSE, text, at)) {
        angles = 0;
        depth = floor;
      }
    }
    if (isWordCharacter(code)) {
      while (isWordCharacter(text.charCodeAt(at + 1))) at++;
      depth++;
    } else {
      switch (text[at]) {
        case "(":
        case "[":
        case "{":
          outer.push({ floor, angles, depth: depth + 1 });
          most.brackets = Math.max(most.brackets, outer.length);
          floor = depth += DEPTH_OF_BRACKET;
          angles = 0;
          break;
        case ")":
        case "]":
        case "}":
          ({ floor, angles, depth } = outer.pop() ?? { floor, angles, depth });
          break;
        case ",":
          depth = floor + angles;
          break;
        case ";":
          isAfterStatement = true;
          break;
        case "\n":
          if (!isAfterStatement && endOf(DECLARATION, text, at + 1)) [angles, depth] = [0, floor];
          while (text[at + 1] === "\n") at++;
          break;
        case "<":
          angles += 2;
          depth += 2;
          break;
        case "/":
        case '"':
        case "'":
        case "`":
          at = (endOf(TEXT, text, at) ?? at + 1) - 1;
          depth += Number(code !== 47 || text[at] === "/");
          break;
        default:
          depth += Number(code > 32);
      }
    }
    if (depth > most.depth) most.depth = depth;
  }
  return most;
}
