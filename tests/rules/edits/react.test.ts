import assert from "node:assert/strict";
import { migrateText } from "../../../codemods/migration";
import { Folder } from "../../support/folders";

const HOOK = `export function useSave() {
  const [busy, setBusy] = useState(false);
  return async () => {
    if (busy) return;
    setBusy(true);
    await fetch("/save");
    setBusy(false);
  };
}
`;

function migrate(files, text = HOOK) {
  const folder = new Folder({ "package.json": {}, ...files });
  const config = { namespace: "crosscut", rules: {}, settings: { using: true } };
  return migrateText({ file: folder.path("src/a.jsx"), text, config, codemods: ["reentry"] }).text;
}

describe("a leak in a React hook", () => {
  const INSTALLED = { "package.json": { devDependencies: { "babel-plugin-react-compiler": "1" } } };
  const repaired = {
    "with no compiler": [{}],
    "with only its lint rules": [
      { "package.json": { devDependencies: { "eslint-plugin-react-compiler": "1" } } },
    ],
    "with the compiler in a comment": [{ "next.config.ts": "// reactCompiler: true" }],
    "with the compiler switched off": [{ ...INSTALLED, "next.config.ts": "reactCompiler: false" }],
    "that opts out of the compiler": [INSTALLED, HOOK.replace("{\n", '{\n  "use no memo";\n')],
  };
  for (const [name, args] of Object.entries(repaired)) {
    it(`gets a finally ${name}`, () =>
      assert.match(migrate(...args), /finally \{\s+setBusy\(false/));
  }

  const left = {
    "Next's option": { "next.config.ts": "export default { reactCompiler: true };" },
    "Vite's preset": { "vite.config.ts": "babel({ presets: [reactCompilerPreset()] })" },
    "Babel's plugin": { ".babelrc": { plugins: ["react-compiler"] } },
    "a dependency that a shared config may use": INSTALLED,
  };
  for (const [name, files] of Object.entries(left)) {
    it(`is left under ${name}`, () => assert.equal(migrate(files), HOOK));
  }
});
