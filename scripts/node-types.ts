import { AST_NODE_TYPES } from "@typescript-eslint/types";
import type { Plugin } from "esbuild";

/**
 * Hands the bundler the types of node as an enum, whose members it writes in place. Read from the
 * package's object, each of the rules' many comparisons would cost a lookup in a table.
 */
export const inlineNodeTypes: Plugin = {
  name: "node-types",
  setup(bundler) {
    const members = Object.entries(AST_NODE_TYPES).map(([name, type]) => `${name} = "${type}"`);
    bundler.onLoad({ filter: /@typescript-eslint[\\/]types[\\/]dist[\\/]index\.js$/ }, () => ({
      contents: `export enum AST_NODE_TYPES { ${members.join(", ")} }`,
      loader: "ts",
    }));
  },
};
