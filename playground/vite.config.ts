import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Marked } from "marked";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";
import { notices } from "./licences.ts";

/** `import text from "file?packed"` gives a file's bytes, gzipped and in base64. */
const packed: Plugin = {
  name: "packed",
  enforce: "pre",
  load(id) {
    if (!id.endsWith("?packed")) return null;
    const bytes = gzipSync(readFileSync(id.slice(0, -"?packed".length)), { level: 9 });
    return `export default "${bytes.toString("base64")}";`;
  },
};

/** `import html from "page.md?html"` renders one of our manuals, less what points to other files. */
const manuals: Plugin = {
  name: "manuals",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(".md?html")) return null;
    const marked = new Marked({
      renderer: {
        image: () => "",
        link({ tokens }) {
          return this.parser.parseInline(tokens);
        },
      },
    });
    const html = marked.parse(readFileSync(id.slice(0, -"?html".length), "utf8"), { async: false });
    return `export default ${JSON.stringify(html)};`;
  },
};

/** Makes the browser refuse any request that the built page might try. */
const offline: Plugin = {
  name: "offline",
  apply: "build",
  transformIndexHtml(html) {
    const content = [
      "default-src 'none'",
      "script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:",
      "worker-src blob: data:",
      "style-src 'unsafe-inline'",
      "img-src data: blob:",
      "font-src data:",
    ].join("; ");
    return html.replace(
      "<title>",
      `<meta http-equiv="Content-Security-Policy" content="${content}" /><title>`,
    );
  },
};

/** Ends the page with the licences of all that is in it, as they require. */
const licences: Plugin = {
  name: "licences",
  apply: "build",
  transformIndexHtml: (html) => `${html}<!--\n${notices().replaceAll("--", "- ")}\n-->\n`,
};

export default defineConfig({
  root: "web",
  plugins: [packed, manuals, offline, licences, viteSingleFile()],
  server: { fs: { allow: ["../.."] } },
  build: { outDir: "../../target/playground", emptyOutDir: true, reportCompressedSize: false },
});
