const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("maslov");
  const path = settings.get("path");
  const [command, ...script] = path.endsWith(".js") ? ["node", path] : [path];
  const args = [...script, "lsp", "--stdio", ...settings.get("arguments")];
  client = new LanguageClient("maslov", "maslov", { command, args }, { documentSelector: [{ language: "twelf" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
