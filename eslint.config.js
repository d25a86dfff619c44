import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv", "dist", "target", "test-results"] },
  js.configs.recommended,
  { files: ["static/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { ignores: ["static"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
