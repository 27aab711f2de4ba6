// @ts-check
"use strict";

const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "commonjs" },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["client/*.js", "**/*.mjs"],
    languageOptions: {
      sourceType: "module",
      globals: Object.fromEntries(
        ["AbortController", "Headers", "TextDecoderStream", "URL", "fetch", "setTimeout"].map((name) => [name, "readonly"]),
      ),
    },
  },
];
