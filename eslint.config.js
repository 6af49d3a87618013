import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["webui/page/vendor", ".tools"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  {
    files: ["webui/page/**"],
    languageOptions: { globals: { ...globals.browser, uPlot: "readonly", L: "readonly" } },
    rules: {
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Users' text must stay text." }))],
    },
  },
  { files: ["webui/browser/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
