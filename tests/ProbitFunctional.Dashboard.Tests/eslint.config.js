import js from "@eslint/js";
import globals from "globals";

const markup = "Users' text must stay text: use element() or textContent.";

export default [
  js.configs.recommended,
  {
    // The files are joined into one script. Each names what it takes from the others and what it gives them.
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        { selector: "Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML|srcdoc)$/]", message: markup },
      ],
    },
  },
];
