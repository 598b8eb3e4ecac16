// The toolchains that take too long to install and build for every run.
import { Project, migrates, pageOf } from "../../support/matrix";

const VITE = { decorators: false, using: true };
migrates("Vite with Vue", { ...pageOf("vite-vue", "dist/assets"), ...VITE });
migrates("Vite with Svelte", { ...pageOf("vite-svelte", "dist/assets"), ...VITE });

const react = pageOf("vite-react", "dist/assets");
migrates("Vite with React and experimentalDecorators", {
  ...react,
  create: () => react.create().withLegacyDecorators("tsconfig.app.json"),
  decorators: "legacy",
  using: true,
});

const next = () => new Project("next").add(["sites", "page/page.ts"]).install();
const NEXT = {
  build: ["npm run build"],
  run: ["node run-export.mjs"],
  hasPage: true,
  using: true,
  imports: "@/crosscut-runtime",
};
migrates("Next", { ...NEXT, create: next, decorators: false });
migrates("Next with experimentalDecorators", {
  ...NEXT,
  create: () => next().withLegacyDecorators(),
  decorators: "legacy",
});

migrates("NestJS with Jest and Prettier", {
  create() {
    const project = new Project("nest-jest").add(["sites"]).install();
    project.sh("npx prettier --write src");
    return project;
  },
  build: ["npx prettier --check src", "npm run build"],
  run: ["npm test", "node dist/main.js"],
  decorators: "legacy",
  using: true,
  imports: "../../crosscut-runtime",
});

migrates("Angular", {
  ...pageOf("angular", "dist/notes/browser"),
  decorators: "legacy",
  using: true,
});
