import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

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

export default defineConfig({
  root: "web",
  plugins: [packed, offline, viteSingleFile()],
  server: { fs: { allow: ["../.."] } },
  build: { outDir: "../../target/playground", emptyOutDir: true, reportCompressedSize: false },
});
