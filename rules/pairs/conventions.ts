import {
  FILLER_WORD,
  LOOSE_VERBS,
  MAKES_NOUN,
  NEEDS_SUFFIX,
  RETURNS_RELEASER,
  STRICT_VERBS,
  TRAILING_VERB,
} from "../knowledge/pair-words";
import type { PairSpec } from "../knowledge/pair-rows";
import { capitalized } from "../syntax/names";

export interface NamedSpec extends PairSpec {
  /**
   * What makes it a pair: the options, a known API, opposite verbs, the stop that the function
   * itself makes, or the way in which the project uses the start elsewhere.
   */
  origin: "configured" | "known" | "convention" | "code" | "habit";
  /** Only a name suggests that the call starts anything. */
  isGuessed?: boolean;
  /** More stops, valid only as methods of the result. */
  handleStops?: readonly string[];
}

const verbs = [...Object.keys(STRICT_VERBS), ...Object.keys(LOOSE_VERBS)];
const anyVerb = [...verbs, ...verbs.map(capitalized)].join("|");
const LEADING = new RegExp(
  `^([_#$]*(?:${FILLER_WORD}(?=[A-Z]))?)(?:try(?=[A-Z]))?(${anyVerb})((?:[A-Z_0-9].*)?)$`,
);
const ENDS_IN_FILLER = new RegExp(`${FILLER_WORD}$`);

function byConvention(name: string): NamedSpec | undefined {
  const [, prefix = "", written, suffix = ""] =
    LEADING.exec(name) ?? TRAILING_VERB.exec(name) ?? [];
  if (written === undefined) return undefined;
  const verb = written.toLowerCase();
  if (NEEDS_SUFFIX.test(verb) && suffix === "") return undefined;
  const isHandler = suffix === "" && ENDS_IN_FILLER.test(prefix);
  if (isHandler || MAKES_NOUN.test(suffix)) return undefined;
  const opposites = STRICT_VERBS[verb] ?? LOOSE_VERBS[verb] ?? [];
  const isCapital = written !== verb && !/^[_#$]*try/.test(name);
  const inCase = (word: string): string => (isCapital ? capitalized(word) : word);
  const bare = suffix.replace(/(Async|Sync)$/, "");
  const spell = (word: string): string[] =>
    [suffix, bare].map((ending) => `${prefix}${inCase(word)}${ending}`);
  return {
    origin: "convention",
    stops: [...new Set(opposites.flatMap(spell))],
    // `const span = startSpan()` is ended by `span.end()`, without the suffix.
    handleStops: [...opposites.map(inCase), "dispose"],
    shapes: ["result", "receiver"],
    publishing: [...spell("commit"), "commit"],
    releaser: RETURNS_RELEASER.test(verb),
    strict: verb in STRICT_VERBS,
  };
}

// The same few thousand names come up in every file of a project.
const conventions = new Map<string, NamedSpec | undefined>();

/** The stops that the verb in a name calls for. */
export function conventionFor(name: string): NamedSpec | undefined {
  if (!conventions.has(name)) conventions.set(name, byConvention(name));
  return conventions.get(name);
}
