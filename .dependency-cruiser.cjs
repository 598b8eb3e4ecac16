/** From the top down. A layer may import only those below it. */
const LAYERS = [
  "^codemods/cli/",
  "^codemods/[^/]+$",
  "^rules/[^/]+$",
  "^rules/(?!(?:edits|flow|project|knowledge|syntax)/)[^/]+/",
  "^rules/edits/",
  "^rules/flow/",
  "^rules/project/",
  "^rules/knowledge/",
  "^rules/syntax/",
];
const CONCERNS = LAYERS[3];

module.exports = {
  forbidden: [
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    ...LAYERS.map((layer, index) => ({
      name: "imports-point-down",
      severity: "error",
      from: { path: layer },
      to: { path: ["^index\\.ts$", ...LAYERS.slice(0, index)] },
    })),
    {
      name: "concerns-stay-apart",
      severity: "error",
      from: { path: `(${CONCERNS})` },
      to: { path: CONCERNS, pathNot: "$1" },
    },
    { name: "runtime-stands-alone", severity: "error", from: { path: "^runtime\\.ts$" }, to: {} },
  ],
  // Imports of types count too: a cycle through one is as hard to read.
  options: { tsPreCompilationDeps: true, exclude: "node_modules" },
};
