// The half of javascript.py that runs in Node: node javascript.mjs SYSTEM MODEL_FOLDER.
// It answers each line of JSON, [call, texts], with a line.

import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const [name, modelFolder] = process.argv.slice(2);
const MOST_SECONDS = 3;

// Each gives `fastest`, and `morphemes` as [form, tag] or its own three kinds of terms.
const SYSTEMS = {
  async kstem() {
    const k = await (await import("kstem")).load();
    return { ...k, fastest: k.terms };
  },
  async "garu-ko"() {
    const garu = await (await import("garu-ko")).Garu.load();
    return {
      fastest: (text) => garu.tokenize(text),
      morphemes: (text) => garu.analyze(text).tokens.map((token) => [token.text, token.pos]),
    };
  },
  async "lindera-wasm"() {
    const { initSync, TokenizerBuilder } = await import("lindera-wasm/lindera_wasm.js");
    initSync({ module: readFileSync("node_modules/lindera-wasm/lindera_wasm_bg.wasm") });
    const builder = new TokenizerBuilder();
    builder.setDictionary("embedded://ko-dic");
    builder.setMode("normal");
    const tokenizer = builder.build();
    const morphemesOf = ({ surface, partOfSpeechTag: tag, type, expression }) => {
      if (type === "Inflect") return expression.split("+").map((part) => part.split("/").slice(0, 2));
      return [[surface, tag === "UNK" && /[\p{L}\d]/u.test(surface) ? "NNP" : tag]];
    };
    return {
      fastest: (text) => tokenizer.tokenize(text),
      morphemes: (text) => tokenizer.tokenize(text).flatMap(morphemesOf),
    };
  },
  async "kiwi-nlp"() {
    const builder = await (await import("kiwi-nlp")).KiwiBuilder.create("node_modules/kiwi-nlp/dist/kiwi-wasm.wasm");
    const names = readdirSync(modelFolder).filter((each) => !each.startsWith("_"));
    const modelFiles = Object.fromEntries(names.map((each) => [each, readFileSync(`${modelFolder}/${each}`)]));
    const kiwi = await builder.build({ modelFiles, modelType: "cong" });
    return {
      fastest: (text) => kiwi.tokenize(text),
      morphemes: (text) => kiwi.tokenize(text).map((token) => [token.str, token.tag.split("-")[0]]),
    };
  },
};

function secondsSince(start) {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const start = process.cpuUsage();
const system = await SYSTEMS[name]();
system.fastest("학교에서");
const secondsToFirstResult = secondsSince(start);

function measure(texts) {
  const before = process.cpuUsage();
  let done = 0;
  while (done < texts.length && (done % 16 || secondsSince(before) < MOST_SECONDS)) system.fastest(texts[done++]);
  const seconds = secondsSince(before);
  return { secondsToFirstResult, done, seconds, megabytes: process.resourceUsage().maxRSS / 1000 };
}

for await (const line of createInterface({ input: process.stdin })) {
  const [call, texts] = JSON.parse(line);
  console.log(JSON.stringify(call === "measure" ? measure(texts) : texts.map((text) => system[call](text))));
}
