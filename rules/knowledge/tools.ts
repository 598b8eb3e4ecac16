// What the tools that compile a project do with decorators and `using`.

import {
  type Limit,
  type Syntax,
  leavesAt,
  needsBabelPlugin,
  needsTarget,
  olderThan,
  unproven,
} from "./tool-limits";

export interface Tool {
  name: string;
  /** A builder makes what is shipped, a runner runs the sources, and a parser only has to read them. */
  role: "builder" | "runner" | "test runner" | "parser";
  /** A dependency on any of these shows that it is used. Its version is that of the first. */
  packages: [string, ...string[]];
  commands?: string[];
  configFile?: RegExp;
  /** It is only the frame for another tool if its setup or the project's dependencies name that. */
  yieldsTo?: RegExp;
  /** It reads TypeScript only if its setup or the project's dependencies name this. */
  readsTypeScriptWith?: RegExp;
  /** The files that it compiles, if not all. */
  files?: RegExp;
  /** It compiles with TypeScript itself, under the options of a tsconfig. */
  usesTypeScript?: true;
  isForBrowser?: true;
  /** Whether it follows the `paths` of a tsconfig unasked, or what in its setup makes it. */
  followsPaths?: true | RegExp;
  /** In CommonJS it does not find `x.ts` under the name `x.js`. */
  takesNamesLiterally?: true;
  /** In CommonJS it does not compile an `.mjs` file, and so cannot load one. */
  skipsMjs?: true;
  limits: Partial<Record<Syntax, Limit[]>>;
}

const PATHS_PLUGIN = /tsconfig-?paths(?!\W+false)|pathsToModuleNameMapper|nxViteTsPaths/i;
const RUNNER_CONFIG = /^(\.mocharc|\.taprc|nodemon\.json|ava\.config\.)/;
const VITE_CONFIG = /^vite\.config\./;

/** A tool of which we know only that it honours `experimentalDecorators`. */
function opaque(name: string, packages: Tool["packages"], rest: Partial<Tool> = {}): Tool {
  const limits = { standard: [unproven(name)], using: [unproven(name)] };
  return { name, role: "builder", packages, limits, ...rest };
}

const ESBUILD = [needsTarget("esbuild", "give esbuild --target=es2022")];
const TSUP: Limit[] = [
  leavesAt("tsup", "give tsup the target es2022"),
  { ...needsTarget("tsup", "give tsup the target es2022"), underEsNext: true },
];

const BABEL: Tool["limits"] = {
  standard: [needsBabelPlugin("proposal-decorators", /proposal-decorators[^\]]*2023-(05|11)/)],
  legacy: [
    needsBabelPlugin(
      "proposal-decorators",
      /proposal-decorators[^\]]*legacy|babel-preset-expo|react-app|next\/babel/,
    ),
  ],
  using: [needsBabelPlugin("transform-explicit-resource-management", /resource-management/)],
};
const BABEL_TYPESCRIPT =
  /(preset|transform)-typescript|\bexpo\b|react-(native|app|scripts)|next\/babel/;
const BABEL_CONFIG = /^(babel\.config\.|\.babelrc)/;

const TSC_TARGET = [leavesAt("tsc", "give tsc --target es2022")];

export const TSC: Tool = {
  name: "tsc",
  role: "builder",
  packages: ["typescript"],
  commands: ["tsc", "tsgo"],
  usesTypeScript: true,
  limits: { standard: TSC_TARGET, using: TSC_TARGET },
};

export const TOOLS: readonly Tool[] = [
  {
    name: "Vite",
    role: "builder",
    packages: ["vite", "@sveltejs/kit", "electron-vite", "vite-plus"],
    commands: ["vite"],
    isForBrowser: true,
    configFile: VITE_CONFIG,
    followsPaths: PATHS_PLUGIN,
    limits: {
      standard: [{ cause: "Vite leaves standard decorators as they are" }],
      using: [leavesAt("Vite", "set Vite's target to es2022"), olderThan("Vite", "5")],
    },
  },
  {
    name: "Vitest",
    role: "test runner",
    packages: ["vitest"],
    commands: ["vitest"],
    configFile: /^(vite|vitest)\.(config|workspace)\./,
    followsPaths: PATHS_PLUGIN,
    limits: {
      standard: [
        {
          cause: "Vitest leaves standard decorators as they are",
          except: { from: "2", below: "4" },
        },
        leavesAt("Vitest", "set Vitest's target to es2022"),
      ],
      using: [leavesAt("Vitest", "set Vitest's target to es2022"), olderThan("Vitest", "2")],
    },
  },
  {
    name: "Vite's React plugin",
    role: "parser",
    packages: ["@vitejs/plugin-react"],
    files: /x$/,
    limits: {
      legacy: [
        {
          cause: "@vitejs/plugin-react before 6 cannot parse decorators in a file with JSX",
          cure: "upgrade @vitejs/plugin-react",
          before: "6",
        },
      ],
      using: [olderThan("@vitejs/plugin-react", "5")],
    },
  },
  {
    name: "Vite's React plugin for swc",
    role: "parser",
    packages: ["@vitejs/plugin-react-swc"],
    configFile: VITE_CONFIG,
    limits: {
      legacy: [
        {
          cause: "@vitejs/plugin-react-swc does not parse decorators",
          cure: "give it the option tsDecorators",
          unless: /tsDecorators\W+true/,
        },
      ],
    },
  },
  {
    name: "Next",
    role: "builder",
    packages: ["next"],
    commands: ["next"],
    configFile: /^next\.config\./,
    isForBrowser: true,
    followsPaths: true,
    limits: {
      // Next 15 rejects them. Next 16 compiles them by a draft of 2018, under which ours fail.
      standard: [{ cause: "Next does not compile standard decorators" }],
      using: [olderThan("Next", "15")],
    },
  },
  {
    name: "Angular",
    role: "builder",
    packages: ["@angular/cli", "@angular/build", "@angular-devkit/build-angular"],
    commands: ["ng"],
    configFile: /^angular\.json$/,
    usesTypeScript: true,
    isForBrowser: true,
    followsPaths: true,
    limits: { standard: [unproven("Angular")] },
  },
  {
    name: "Nest's CLI",
    role: "builder",
    packages: ["@nestjs/cli"],
    commands: ["nest"],
    configFile: /^nest-cli\.json$/,
    usesTypeScript: true,
    followsPaths: true,
    limits: {},
  },
  {
    name: "a TypeScript plugin of the bundler",
    role: "builder",
    packages: ["ts-loader", "@rollup/plugin-typescript", "rollup-plugin-typescript2"],
    configFile: /^(webpack|rollup)\..*[jt]s$/,
    usesTypeScript: true,
    limits: {},
  },
  {
    name: "esbuild",
    role: "builder",
    packages: ["esbuild", "esbuild-loader", "rollup-plugin-esbuild"],
    commands: ["esbuild"],
    configFile: /^(esbuild|webpack|rollup)\..*[jt]s$/,
    followsPaths: /\bbundle\b(?!\W+false)/,
    limits: {
      standard: [...ESBUILD, olderThan("esbuild", "0.21")],
      using: [...ESBUILD, olderThan("esbuild", "0.19")],
    },
  },
  {
    name: "tsup",
    role: "builder",
    packages: ["tsup"],
    commands: ["tsup", "tsup-node"],
    configFile: /^tsup\.config\./,
    limits: {
      standard: [...TSUP, olderThan("tsup", "8.1")],
      using: [...TSUP, olderThan("tsup", "8")],
    },
  },
  {
    name: "tsdown",
    role: "builder",
    packages: ["tsdown"],
    commands: ["tsdown"],
    configFile: /^tsdown\.config\./,
    limits: {
      standard: [{ cause: "tsdown leaves standard decorators as they are" }],
      using: [needsTarget("tsdown", "give tsdown the target es2022")],
    },
  },
  {
    name: "swc",
    role: "builder",
    packages: ["@swc/core", "@swc/cli", "swc-loader", "@swc/jest", "@swc-node/register"],
    commands: ["swc"],
    configFile: /^(\.swcrc|nest-cli\.json|(jest|webpack|vitest)\.config\..*)$/,
    limits: {
      standard: [unproven("swc")],
      using: [olderThan("@swc/core", "1.11")],
    },
  },
  {
    name: "Babel",
    role: "builder",
    packages: ["@babel/preset-typescript", "@babel/cli", "babel-loader", "expo", "react-native"],
    commands: ["babel"],
    configFile: /^(babel\.config\.|\.babelrc|webpack\..*[jt]s$)/,
    readsTypeScriptWith: BABEL_TYPESCRIPT,
    limits: BABEL,
  },
  {
    name: "Jest with Babel",
    role: "test runner",
    packages: ["jest"],
    commands: ["jest"],
    configFile: new RegExp(`^jest\\.(config|preset)\\.|${BABEL_CONFIG.source}`),
    yieldsTo: /ts-jest|@swc\/jest|jest-preset-angular|next\/jest/,
    readsTypeScriptWith: BABEL_TYPESCRIPT,
    takesNamesLiterally: true,
    skipsMjs: true,
    limits: BABEL,
  },
  {
    name: "ts-jest",
    role: "test runner",
    packages: ["ts-jest", "jest-preset-angular"],
    configFile: /^jest\.(config|preset)\./,
    usesTypeScript: true,
    followsPaths: PATHS_PLUGIN,
    takesNamesLiterally: true,
    skipsMjs: true,
    limits: {},
  },
  {
    name: "ts-node",
    role: "runner",
    packages: ["ts-node", "ts-node-dev"],
    commands: ["ts-node", "ts-node-dev", "ts-node/register", "ts-node/esm"],
    configFile: RUNNER_CONFIG,
    usesTypeScript: true,
    followsPaths: PATHS_PLUGIN,
    takesNamesLiterally: true,
    limits: {},
  },
  {
    name: "tsx",
    role: "runner",
    packages: ["tsx"],
    commands: ["tsx", "tsx/esm", "tsx/cjs"],
    configFile: RUNNER_CONFIG,
    followsPaths: true,
    limits: { standard: [olderThan("tsx", "4.17")], using: [olderThan("tsx", "4")] },
  },
  {
    name: "Bun",
    role: "runner",
    packages: ["@types/bun", "bun-types"],
    followsPaths: true,
    limits: { standard: [unproven("Bun")] },
  },
  {
    name: "Prettier",
    role: "parser",
    packages: ["prettier"],
    limits: { using: [olderThan("Prettier", "3.1")] },
  },
  {
    name: "ESLint",
    role: "parser",
    packages: ["eslint"],
    files: /\.[cm]?jsx?$/,
    limits: { using: [olderThan("ESLint", "9.29")] },
  },
  opaque("Nuxt", ["nuxt"], { isForBrowser: true, followsPaths: true }),
  opaque("Astro", ["astro"], { isForBrowser: true, followsPaths: true }),
  opaque("Create React App", ["react-scripts"], { isForBrowser: true }),
  opaque("Vue CLI", ["@vue/cli-service"], { isForBrowser: true }),
  opaque("Gatsby", ["gatsby"], { isForBrowser: true }),
  opaque("Parcel", ["parcel"], { isForBrowser: true }),
  opaque("Rspack", ["@rspack/core", "@rsbuild/core", "@rslib/core"]),
  opaque("Rolldown", ["rolldown"]),
  opaque("unbuild", ["unbuild", "mkdist", "obuild"]),
  opaque("pkgroll", ["pkgroll"]),
  opaque("bunchee", ["bunchee"]),
  opaque("microbundle", ["microbundle"]),
  opaque("Wrangler", ["wrangler"]),
];
