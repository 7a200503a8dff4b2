// Writes ../page/vendor: CodeMirror as one module, and the licence of each package that went into it.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const vendor = "../page/vendor";
const { metafile } = await build({
  entryPoints: ["codemirror.ts"],
  outdir: vendor,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  banner: { js: "// CodeMirror, built by `make editor`. See LICENSES.txt." },
});

const folders = Object.keys(metafile.inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
const licences = [...new Set(folders)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return `==== ${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, "utf8").trim()}\n`;
});
writeFileSync(`${vendor}/LICENSES.txt`, licences.join("\n"));
writeFileSync(`${vendor}/codemirror.d.ts`, 'export * from "../../tools/codemirror.js";\n');
