// Starts `lsem --lsp`, which does all the work.
import { workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** @type {LanguageClient | undefined} */
let client;

function start() {
  const settings = workspace.getConfiguration("lsem");
  const server = { command: settings.get("path", "lsem"), args: ["--lsp", ...settings.get("arguments", [])] };
  // To the editor, a program of a declared language is plain text. The server ignores the files that are no programs.
  const documentSelector = ["lsem", "lsem-program", "plaintext"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("lsem", "lsem", server, { documentSelector });
  return client.start();
}

/** @param {import("vscode").ExtensionContext} context */
export function activate(context) {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("lsem")) {
        await deactivate();
        await start();
      }
    }),
  );
  return start();
}

export async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}
