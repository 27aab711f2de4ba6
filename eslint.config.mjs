import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ["tests/benchmark/**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["client/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  ...typescript.configs.strict.map((part) => ({ ...part, files: ["console/**/*.ts"] })),
  {
    files: ["console/**/*.ts"],
    rules: { "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Data must stay text." }))] },
  },
];
