/** Makes the package's JavaScript and packed dictionary: node bundle.js SEARCH_ONLY_FILE FOLDER. */

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";
import { packed } from "./pack.js";

const [dictionary, folder] = process.argv.slice(2) as [string, string];
const bundled = new Set<string>();

function bundle(source: string, target: string, options: BuildOptions): void {
  const { metafile } = buildSync({
    ...options,
    entryPoints: [source],
    outfile: `${folder}/${target}`,
    bundle: true,
    target: "es2022",
    metafile: true,
    loader: { ".css": "text" },
  });
  for (const input of Object.keys(metafile.inputs)) {
    const library = /^.*node_modules\/[^/]+/.exec(input);
    if (library) bundled.add(library[0]);
  }
}

const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
bundle("src/index.ts", "dist/index.js", { format: "esm", charset: "utf8" });
bundle("src/site/cli.ts", "dist/cli.js", { format: "esm", platform: "node", banner: { js: REQUIRE } });
bundle("src/site/box.ts", "dist/site/search.js", { format: "iife", minify: true });
bundle("src/site/worker.ts", "dist/site/worker.js", { format: "iife", minify: true });
writeFileSync(`${folder}/dist/korean.bin`, packed(readFileSync(dictionary)));

const licences = [...bundled].sort().map((library) => {
  const name = readdirSync(library).find((each) => /^licen[cs]e/i.test(each));
  return `${library.split("/").at(-1)}\n\n${readFileSync(`${library}/${name}`, "utf8")}`;
});
writeFileSync(`${folder}/THIRD-PARTY`, `\`kstem site\` holds these libraries.\n\n${licences.join("\n\n")}`);

const { devDependencies: _, private: __, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync(`${folder}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
for (const name of ["LICENSE", "NOTICE"]) copyFileSync(`../../${name}`, `${folder}/${name}`);
copyFileSync("../../docs/javascript.md", `${folder}/README.md`);
