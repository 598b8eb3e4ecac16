import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";

/** The settings that the VS Code extension sends. The server assumes that all of them are there. */
const SETTINGS = {
  validate: "on",
  packageManager: "npm",
  useESLintClass: false,
  experimental: { useFlatConfig: false },
  codeAction: {
    disableRuleComment: { enable: true, location: "separateLine" },
    showDocumentation: { enable: true },
  },
  codeActionOnSave: { enable: true, mode: "all" },
  format: false,
  quiet: false,
  onIgnoredFiles: "off",
  options: {},
  rulesCustomizations: [],
  run: "onType",
  problems: { shortenToSingleLine: false },
  nodePath: null,
  workingDirectory: { mode: "location" },
};

/** An editor with one open file, talking to the ESLint language server that a project has installed. */
export class Editor {
  version = 0;

  async start(folder) {
    const workspaceFolder = { uri: pathToFileURL(folder.root).href, name: "project" };
    const env = { ...process.env, NODE_OPTIONS: "" };
    this.folder = folder;
    this.server = spawn(
      folder.path("node_modules/.bin/vscode-eslint-language-server"),
      ["--stdio"],
      { cwd: folder.root, env },
    );
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onRequest((method, params) => {
      if (method === "workspace/configuration") {
        return params.items.map(() => ({ ...SETTINGS, workspaceFolder }));
      }
      if (method !== "workspace/applyEdit") return null;
      this.apply(params.edit.documentChanges[0].edits);
      return { applied: true };
    });
    this.connection.listen();
    const capabilities = {
      workspace: { configuration: true, applyEdit: true },
      textDocument: { diagnostic: {} },
    };
    await this.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: workspaceFolder.uri,
      workspaceFolders: [workspaceFolder],
      capabilities,
    });
    await this.connection.sendNotification("initialized", {});
  }

  async open(name) {
    this.uri = pathToFileURL(this.folder.path(name)).href;
    this.text = this.folder.read(name);
    const textDocument = {
      uri: this.uri,
      languageId: "typescript",
      version: ++this.version,
      text: this.text,
    };
    await this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  apply(edits) {
    const offset = ({ line, character }) =>
      this.text.split("\n").slice(0, line).join("\n").length + Math.sign(line) + character;
    for (const { range, newText } of edits.toReversed()) {
      this.text =
        this.text.slice(0, offset(range.start)) + newText + this.text.slice(offset(range.end));
    }
  }

  async diagnostics() {
    await this.connection.sendNotification("textDocument/didChange", {
      textDocument: { uri: this.uri, version: ++this.version },
      contentChanges: [{ text: this.text }],
    });
    return (
      await this.connection.sendRequest("textDocument/diagnostic", {
        textDocument: { uri: this.uri },
      })
    ).items;
  }

  /** The actions offered for the first report of a rule. */
  async actions(rule) {
    const diagnostic = (await this.diagnostics()).find(({ code }) => code === rule);
    return this.connection.sendRequest("textDocument/codeAction", {
      textDocument: { uri: this.uri },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    });
  }

  async choose(rule, title) {
    const { command } = (await this.actions(rule)).find((action) => title.test(action.title));
    await this.connection.sendRequest("workspace/executeCommand", command);
  }

  stop() {
    this.connection.dispose();
    this.server.kill();
  }
}
