// The ways in which a tool can fall short of a syntax.

export type Syntax = "standard" | "legacy" | "using";

/** One reason for which a tool may not handle a syntax. It applies if all its conditions hold. */
export interface Limit {
  cause: string;
  /** The change that lifts it. */
  cure?: string;
  /** The syntax is left as it is, which is fine for an engine that knows it. */
  passesOn?: true;
  /** Conditions on the tool's setup: its command line and its config files. */
  when?: RegExp;
  unless?: RegExp;
  /** The tool is known to be older than this. */
  before?: string;
  /** The tool is not known to be of such a version. */
  except?: { from: string; below?: string };
  /** The tsconfig sets the target ESNext. */
  underEsNext?: true;
}

const ESNEXT = /\btarget\W{1,8}esnext/i;
const OLDER_TARGET =
  /\btarget\W{1,8}(es(6|20[12]\d)|node(1\d|2[0-3])|(firefox|safari)1?[0-3]\d)\b/i;

export const leavesAt = (name: string, cure: string): Limit => ({
  cause: `${name} leaves it as it is for the target esnext`,
  cure,
  when: ESNEXT,
  passesOn: true,
});

export const olderThan = (name: string, version: string): Limit => ({
  cause: `${name} is older than ${version}`,
  cure: `upgrade ${name}`,
  before: version,
});

export const unproven = (name: string): Limit => ({
  cause: `${name} is not known to compile it down`,
});

export const needsTarget = (name: string, cure: string): Limit => ({
  cause: `${name} compiles it down only for a target of its own`,
  cure,
  unless: OLDER_TARGET,
  passesOn: true,
});

export const needsBabelPlugin = (plugin: string, unless: RegExp): Limit => ({
  cause: "Babel needs a plugin for it",
  cure: `add @babel/plugin-${plugin} to Babel's config`,
  unless,
});
