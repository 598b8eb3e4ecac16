// Where the project's templates put a component, read by their text.
import path from "node:path";
import {
  DEFINES_ROUTES,
  MOUNTS_APP,
  ROOT_FILE,
  SHOWS_AT_TIMES,
  TEMPLATE_BRANCH,
} from "../knowledge/lifetimes";
import { TEST_FILE } from "../knowledge/stakes";
import { othersHolding } from "../project/other-files";
import { type ProjectFile, escaped } from "../project/text-search";
import { memoized } from "../syntax/collections";
import { isComponent } from "../syntax/components";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";

const MAX_PARENTS = 5;
const MAX_USERS = 8;
const TAG = /<(\/?)([a-z][\w.:-]*)((?:"[^"]*"|'[^']*'|[^'">])*)>|\{([#/])(if|each|key|await)\b/gi;

/** `NoteList` and `note-list` are one tag. */
const tagKey = (name: string): string => name.replaceAll("-", "").toLowerCase();

const pascalCase = (name: string): string => wordsOf(name).map(capitalized).join("");

function componentName(file: string): string {
  const { name, dir } = path.parse(file);
  return name === "index" ? path.basename(dir) : name;
}

/** For each use of a tag, whether it or something around it is there only at times. */
function optionalUses(text: string, tag: string): boolean[] {
  const open: { name: string; isOptional: boolean }[] = [];
  const uses: boolean[] = [];
  for (const [, slash, element, attributes = "", mark, block] of text.matchAll(TAG)) {
    const name = element ?? `#${block ?? ""}`;
    if (slash || mark === "/") {
      const at = open.findLastIndex((outer) => outer.name === name);
      if (at >= 0) open.length = at;
      continue;
    }
    const isOptional = !element || TEMPLATE_BRANCH.test(attributes) || !!open.at(-1)?.isOptional;
    if (tagKey(name) === tag) uses.push(isOptional);
    const decides = SHOWS_AT_TIMES.test(pascalCase(name));
    if (!attributes.endsWith("/")) open.push({ name, isOptional: isOptional || decides });
  }
  return uses;
}

/** A component as other files name it. */
export interface Named {
  file: string;
  /** Its class, or else the name of its file. */
  name?: string | undefined;
  /** Its tag, where that is not made from the name. */
  selector?: string | undefined;
}

interface User extends ProjectFile {
  /** What `optionalUses` finds in it. */
  uses: boolean[];
}

function usersOf({ file, name = componentName(file), selector = name }: Named): User[] {
  const words = new Set([name, selector, wordsOf(selector).join("-"), pascalCase(selector)]);
  const imports = new RegExp(`/${escaped(name)}(/index)?(\\.vue|\\.svelte)?["']`);
  const isUser = ({ text, uses }: User): boolean =>
    uses.length > 0 || (isComponent(file) ? imports.test(text) : text.includes(name));
  return [...new Set([...words].flatMap((word) => othersHolding(file, word)))]
    .filter((other) => !TEST_FILE.test(other.name) && !other.name.endsWith(".d.ts"))
    .map((other) => ({ ...other, uses: optionalUses(other.text, tagKey(selector)) }))
    .filter(isUser);
}

/**
 * - `optional`: some way from the root to it passes a condition, a list or a route.
 * - `permanent`: none does.
 * - `unused`: no file names it, so it is a page that a router finds, or is there for other projects.
 */
export type Placement = "optional" | "permanent" | "unused" | "unknown";

export function placementOf(component: Named, depth = 0): Placement {
  if (ROOT_FILE.test(component.file.replaceAll("\\", "/"))) return "permanent";
  const users = usersOf(component);
  if (users.length === 0) return "unused";
  const placeIn = (user: User): Placement => {
    const { uses } = user;
    if (uses.includes(true)) return "optional";
    if (uses.length === 0) {
      if (DEFINES_ROUTES.test(user.text)) return "optional";
      return MOUNTS_APP.test(user.text) ? "permanent" : "unknown";
    }
    const canClimb = isComponent(user.file) && depth < MAX_PARENTS && users.length <= MAX_USERS;
    return canClimb ? placementOf({ file: user.file }, depth + 1) : "unknown";
  };
  const places = users.map(placeIn);
  if (places.includes("optional")) return "optional";
  return places.every((place) => place === "permanent") ? "permanent" : "unknown";
}

/** Every start of a single-file component asks, and the answer takes a search of the project. */
export const placementOfFile = memoized(({ file }: Source) => placementOf({ file }));
